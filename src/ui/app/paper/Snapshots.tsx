import { useMemo, useRef, type ReactNode } from "react";
import { clamp, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { DEFAULT_SIMULATION, type Problem } from "../../../problem/problem.ts";
import { useSize } from "../../foundation/controls/layout.ts";
import { cameraAround } from "../../foundation/geometry/camera.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { DEFAULT_LAYERS } from "../../foundation/state/view.ts";
import { Strip } from "../../views/filmstrip/Strip.tsx";

interface SnapshotsProps {
  /** Each problem gets one row of pictures. */
  readonly problems: readonly Problem[];
  readonly labels?: readonly string[];
  readonly shares: Vector;
  readonly axes?: Rows;
  readonly particles?: boolean;
}

const MAX_COLUMNS = 5;
const LEAST_CELL_WIDTH = 150;

export function Snapshots({ problems, labels, shares, axes, particles = true }: SnapshotsProps): ReactNode {
  const subjects = useMemo(() => {
    const plane = axes ?? defaultAxes(problems[0]);
    const look = {
      axes: plane,
      camera: cameraAround(problems, plane),
      layers: { ...DEFAULT_LAYERS, particles, route: false },
    };
    return problems.map((problem) => ({
      ...look,
      problem,
      run: { ...DEFAULT_SIMULATION, problem },
      particles: DEFAULT_SIMULATION.particles,
    }));
  }, [problems, axes, particles]);
  const holder = useRef<HTMLDivElement>(null);
  const fitting = clamp(Math.floor(useSize(holder).width / LEAST_CELL_WIDTH), 1, MAX_COLUMNS);
  const columns = Math.ceil(shares.length / Math.ceil(shares.length / fitting));
  return (
    <div ref={holder} className="snapshots" style={{ gridTemplateColumns: `repeat(${columns}, 1fr)` }}>
      {subjects.map((subject, row) => (
        <Strip
          key={row}
          subject={subject}
          shares={shares}
          prefix={labels?.[row] ?? ""}
          columns={columns}
          row={row}
          rows={subjects.length}
        />
      ))}
    </div>
  );
}
