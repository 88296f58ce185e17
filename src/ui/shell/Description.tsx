import { useState, type ReactNode } from "react";
import { setDescription } from "../../problem/edits/edit.ts";
import { useTyping } from "../controls/typing.ts";
import { useProblem } from "../state/document.ts";
import { isEmbedded } from "../state/visit.ts";

/** The line above the stage. It can be rewritten in place, because an edit may have made it untrue. */
export function Description(): ReactNode {
  const description = useProblem((problem) => problem.description ?? "");
  const [editing, setEditing] = useState(false);
  const typing = useTyping({ edit: setDescription }, (text: string) => text);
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
      onChange={({ target }) => typing.show(target.value)}
      onKeyDown={({ key }) => (key === "Enter" ? end(typing.keep) : key === "Escape" && end(typing.revert))}
      onBlur={() => end(typing.keep)}
    />
  ) : (
    <button className="description" title={description} disabled={isEmbedded} onClick={() => setEditing(true)}>
      <span>{description || "Add a description"}</span>
    </button>
  );
}
