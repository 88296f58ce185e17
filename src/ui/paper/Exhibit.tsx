import { useMemo, type ReactNode } from "react";
import type { Rows, Vector } from "../../math/model.ts";
import { DEFAULT_SIMULATION, type Problem } from "../../problem/problem.ts";
import { Button } from "../controls/Button.tsx";
import { Strip } from "../filmstrip/Strip.tsx";
import { returnToOwnWork } from "../share/visiting.ts";
import { cameraAround } from "../stage/camera.ts";
import { defaultAxes } from "../stage/projection.ts";
import { openProblem, setAxes } from "../state/lab-actions.ts";
import { CALM_LAYERS, useLab, type Lab } from "../state/lab.ts";
import { useShell } from "../state/shell.ts";
import { useVisit } from "../state/visit.ts";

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
    openProblem(problem);
    useLab.setState({ view: "stage", pinned: null, ...lab });
    setAxes(axes ?? defaultAxes(problem));
    useShell.setState({ page: "lab" });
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

interface SnapshotsProps {
  /** One row of pictures each. */
  readonly problems: readonly Problem[];
  readonly labels?: readonly string[];
  readonly shares: Vector;
  readonly axes?: Rows;
  readonly particles?: boolean;
}

const MAX_COLUMNS = 5;

export function Snapshots({ problems, labels, shares, axes, particles = true }: SnapshotsProps): ReactNode {
  const subjects = useMemo(() => {
    const plane = axes ?? defaultAxes(problems[0]);
    const look = { axes: plane, camera: cameraAround(problems, plane), layers: { ...CALM_LAYERS, particles } };
    return problems.map((problem) => ({
      ...look,
      problem,
      run: { ...DEFAULT_SIMULATION, problem },
      particles: DEFAULT_SIMULATION.particles,
    }));
  }, [problems, axes, particles]);
  const columns = Math.ceil(shares.length / Math.ceil(shares.length / MAX_COLUMNS));
  return (
    <div className="snapshots" style={{ gridTemplateColumns: `repeat(${columns}, 1fr)` }}>
      {subjects.map((subject, row) => (
        <Strip
          key={row}
          subject={subject}
          shares={shares}
          prefix={labels?.[row] ?? ""}
          placeOf={(i) => ({
            gridColumn: (i % columns) + 1,
            gridRow: Math.floor(i / columns) * subjects.length + row + 1,
          })}
        />
      ))}
    </div>
  );
}
