import type { ReactNode } from "react";
import type { Rows } from "../../math/linalg/vector.ts";
import type { Problem } from "../../problem/problem.ts";
import { Button } from "../controls/Button.tsx";
import { defaultAxes } from "../geometry/projection.ts";
import { notify } from "../state/notices.ts";
import { useShell } from "../state/shell.ts";
import { useLab, type Lab } from "../state/view.ts";
import { openProblem, setAxes } from "../state/view-actions.ts";
import { useVisit } from "../state/visit.ts";
import { returnToOwnWork } from "../visits/visiting.ts";

interface ExhibitProps {
  readonly title: string;
  /** What it shows, and why our numbers differ where they do. */
  readonly notes: readonly string[];
  /** What "Open in the lab" opens. */
  readonly problem: Problem;
  readonly axes?: Rows;
  readonly lab?: Partial<Lab>;
  readonly children: ReactNode;
}

/** One of the paper's figures or tables. */
export function Exhibit({ title, notes, problem, axes, lab, children }: ExhibitProps): ReactNode {
  const open = (): void => {
    if (useVisit.getState().open) returnToOwnWork();
    const { pinned } = useLab.getState();
    openProblem(problem);
    useLab.setState({ view: "stage", pinned: null, ...lab });
    setAxes(axes ?? defaultAxes(problem));
    useShell.setState({ page: "lab" });
    // Undo brings back the problem, but not A.
    if (!pinned || pinned === lab?.pinned) return;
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
