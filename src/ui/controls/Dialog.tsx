import { X } from "lucide-react";
import { useEffect, useId, useRef, type ReactNode } from "react";
import { closeDialog } from "../state/shell.ts";
import { IconButton } from "./Button.tsx";
import "./dialog.css";

/** The browser's own modal dialog, which keeps the focus inside and gives it back. */
export function Dialog({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className="floating dialog" aria-labelledby={heading} onClose={closeDialog}>
      <div className="section-head">
        <h2 id={heading}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}
