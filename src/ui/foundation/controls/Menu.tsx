import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Floating, useFloatingParts, type Trigger } from "./Floating.tsx";

export function Menu({ trigger, children }: { readonly trigger: Trigger; readonly children: ReactNode }): ReactNode {
  return (
    <Floating trigger={trigger} popup="menu">
      {({ DropdownMenu }) => (
        <DropdownMenu.Root modal={false} defaultOpen>
          <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
          <DropdownMenu.Content className="floating menu" align="start" sideOffset={4} collisionPadding={8}>
            {children}
          </DropdownMenu.Content>
        </DropdownMenu.Root>
      )}
    </Floating>
  );
}

interface MenuItemProps {
  readonly label: string;
  readonly detail?: string;
  readonly icon?: LucideIcon;
  readonly className?: string;
  readonly disabled?: boolean;
  readonly onSelect: () => void;
}

export function MenuItem({ label, detail, icon: Icon, className = "", ...rest }: MenuItemProps): ReactNode {
  const { DropdownMenu } = useFloatingParts();
  return (
    DropdownMenu && (
      <DropdownMenu.Item className={`menu-item ${className}`} textValue={label} {...rest}>
        {Icon && <Icon aria-hidden />}
        <span>
          {label}
          {detail && <small>{detail}</small>}
        </span>
      </DropdownMenu.Item>
    )
  );
}
