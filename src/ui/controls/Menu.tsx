import type { LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";

export function Menu({ trigger, children }: { readonly trigger: ReactNode; readonly children: ReactNode }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Content className="floating menu" align="start" sideOffset={4} collisionPadding={8}>
        {children}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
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
  return (
    <DropdownMenu.Item className={`menu-item ${className}`} textValue={label} {...rest}>
      {Icon && <Icon aria-hidden />}
      <span>
        {label}
        {detail && <small>{detail}</small>}
      </span>
    </DropdownMenu.Item>
  );
}
