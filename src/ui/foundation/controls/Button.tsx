import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

interface ButtonProps extends ComponentProps<"button"> {
  readonly icon?: LucideIcon;
  readonly primary?: boolean;
}

export function Button({ icon: Icon, primary, children, className = "", ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${primary ? "primary" : ""} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({ label, className = "", ...rest }: ButtonProps & { readonly label: string }): ReactNode {
  return <Button className={`icon-only ${className}`} aria-label={label} title={label} {...rest} />;
}

/** A toolbar button. In a narrow toolbar it shows only its icon, and keeps the label as its accessible name. */
export function BarButton({ label, className = "", ...rest }: ButtonProps & { readonly label: string }): ReactNode {
  return (
    <Button className={`quiet ${className}`} {...rest}>
      <span className="wordy">{label}</span>
    </Button>
  );
}
