import { CircleAlert, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { dismiss, useNotices } from "../state/notices.ts";
import { Button, IconButton } from "./Button.tsx";

/**
 * Shows the notices. A dialog covers the page's notices, so a dialog whose actions can raise notices renders this
 * component too, with the `topics` that concern it.
 */
export function Notices({ topics }: { readonly topics?: readonly string[] }): ReactNode {
  const notices = useNotices((state) => state.notices).filter(({ topic }) => topics?.includes(topic) ?? true);
  return (
    <div className="notices" aria-live="polite">
      {notices.map(({ topic, kind, title, lines, action }) => (
        <div key={topic} className={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
          {kind === "error" ? <CircleAlert aria-hidden /> : <Info aria-hidden />}
          <div>
            <strong>{title}</strong>
            {lines?.map((line) => (
              <p key={line}>{line}</p>
            ))}
            {action && (
              <Button
                onClick={() => {
                  dismiss(topic);
                  action.run();
                }}
              >
                {action.label}
              </Button>
            )}
          </div>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(topic)} />
        </div>
      ))}
    </div>
  );
}
