import type { ReactNode } from "react";
import { newDocument } from "../../../formats/document.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { showPage } from "../../foundation/state/shell.ts";
import { setAxes, showMode, showTab, type Tab } from "../../foundation/state/view.ts";
import { navigateTo } from "../../services/navigation/open.ts";

interface ExhibitProps {
  readonly title: string;
  /** Captions that say what the exhibit shows, and explain any difference between our numbers and the paper's. */
  readonly notes: readonly string[];
  /** What "Open in the lab" opens. */
  readonly problem: Problem;
  readonly axes?: Rows;
  /** The problem to pin as protocol A, and the tab to show, when the user presses "Open in the lab". */
  readonly opensWith?: { readonly pinned?: Problem; readonly tab?: Tab };
  readonly children: ReactNode;
}

/** One of the paper's figures or tables. */
export function Exhibit({ title, notes, problem, axes, opensWith, children }: ExhibitProps): ReactNode {
  const show = (): void => {
    navigateTo(newDocument({ problem, pinned: opensWith?.pinned }));
    showMode("stage");
    if (opensWith?.tab) showTab(opensWith.tab);
    if (axes) setAxes(axes);
    showPage("lab");
  };
  return (
    <section className="exhibit" aria-label={title}>
      <div className="section-head">
        <h3>{title}</h3>
        <Button onClick={show}>Open in the lab</Button>
      </div>
      {children}
      {notes.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
    </section>
  );
}
