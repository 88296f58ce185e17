import type { ReactNode } from "react";
import type { Rows } from "../../math/linalg/vector.ts";
import type { Problem } from "../../problem/problem.ts";
import { Button } from "../controls/Button.tsx";
import { defaultAxes } from "../geometry/projection.ts";
import { notify } from "../state/notices.ts";
import { openProblem } from "../state/open-problem.ts";
import { showPage } from "../state/shell.ts";
import { setAxes, setPinned, showMode, showTab, useView, type Tab } from "../state/view.ts";
import { useVisit } from "../state/visit.ts";
import { returnToOwnWork } from "../visits/visiting.ts";

interface ExhibitProps {
  readonly title: string;
  /** What it shows, and why our numbers differ where they do. */
  readonly notes: readonly string[];
  /** What "Open in the lab" opens. */
  readonly problem: Problem;
  readonly axes?: Rows;
  /** Protocol A and the tab to open it with. */
  readonly opensWith?: { readonly pinned?: Problem; readonly tab?: Tab };
  readonly children: ReactNode;
}

/** One of the paper's figures or tables. */
export function Exhibit({ title, notes, problem, axes, opensWith, children }: ExhibitProps): ReactNode {
  const open = (): void => {
    if (useVisit.getState().open) returnToOwnWork();
    const { pinned } = useView.getState();
    openProblem(problem);
    showMode("stage");
    setPinned(opensWith?.pinned ?? null);
    if (opensWith?.tab) showTab(opensWith.tab);
    setAxes(axes ?? defaultAxes(problem));
    showPage("lab");
    // Undo brings back the problem, but not A.
    if (!pinned || pinned === opensWith?.pinned) return;
    const action = { label: "Open the earlier A", run: () => openProblem(pinned) };
    notify({ topic: "pinned", kind: "info", title: "Your protocol A was unpinned, to show this figure.", action });
  };
  return (
    <section className="exhibit" aria-label={title}>
      <div className="section-head">
        <h3>{title}</h3>
        <Button onClick={open}>Open in the lab</Button>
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
