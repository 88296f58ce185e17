import { useState, type ReactNode } from "react";
import { setDescription } from "../../../problem/edits/edit.ts";
import { useEditSession } from "../../foundation/controls/use-edit-session.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";

/** The problem's description, which the user can click to edit in place. */
export function Description(): ReactNode {
  const description = useProblem((problem) => problem.description ?? "");
  const [editing, setEditing] = useState(false);
  const session = useEditSession({ edit: setDescription }, (text: string) => text);
  const end = (finish: () => void): void => {
    finish();
    setEditing(false);
  };

  if (isEmbedded && !description) return <span className="description" />;
  return editing ? (
    <input
      autoFocus
      className="description"
      aria-label="Description"
      value={description}
      onChange={({ target }) => session.show(target.value)}
      onKeyDown={({ key }) => (key === "Enter" ? end(session.keep) : key === "Escape" && end(session.revert))}
      onBlur={() => end(session.keep)}
    />
  ) : (
    <button className="description" title={description} disabled={isEmbedded} onClick={() => setEditing(true)}>
      <span>{description || "Add a description"}</span>
    </button>
  );
}
