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

/** The browser's own modal dialog, which keeps the focus inside and gives it back. */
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

/** A dialog's main button. While a field is invalid it goes to that field, so that no earlier value is used unseen. */
export function ConfirmButton({ onClick, ...rest }: ComponentProps<typeof Button>): ReactNode {
  const confirm: typeof onClick = (event) => {
    const invalid = event.currentTarget.closest("dialog")?.querySelector<HTMLElement>('[aria-invalid="true"]');
    if (invalid) invalid.focus();
    else onClick?.(event);
  };
  return <Button primary {...rest} onClick={confirm} />;
}
