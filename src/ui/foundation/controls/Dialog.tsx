import { X } from "lucide-react";
import { useEffect, useId, useRef, type ComponentProps, type ReactNode } from "react";
import { closeDialog } from "../state/shell.ts";
import { Button, IconButton } from "./Button.tsx";
import "./dialog.css";

interface DialogProps {
  readonly title: string;
  readonly className?: string;
  readonly onPaste?: ComponentProps<"dialog">["onPaste"];
  readonly children: ReactNode;
}

/** A native modal dialog. The browser keeps the focus inside it, and restores the focus when it closes. */
export function Dialog({ title, className = "", onPaste, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      className={`floating dialog ${className}`}
      aria-labelledby={heading}
      onClose={closeDialog}
      onPaste={onPaste}
    >
      <div className="section-head">
        <h2 id={heading}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}

/**
 * The main button of a dialog. If a field is invalid, the button focuses that field instead of acting, because the
 * action would silently use the field's last valid value.
 */
export function ConfirmButton({ onClick, ...rest }: ComponentProps<typeof Button>): ReactNode {
  const confirm: typeof onClick = (event) => {
    const invalid = event.currentTarget.closest("dialog")?.querySelector<HTMLElement>('[aria-invalid="true"]');
    if (invalid) invalid.focus();
    else onClick?.(event);
  };
  return <Button primary {...rest} onClick={confirm} />;
}
