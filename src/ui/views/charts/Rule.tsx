import type { ReactNode } from "react";
import { releaseOf } from "../../../problem/edits/blocks.ts";
import { useProblem } from "../../foundation/state/document.ts";
import type { Scale } from "./SeriesMarks.tsx";

interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

type RuleProps = Scales & { readonly label: string } & ({ readonly at: number } | { readonly level: number });

/**
 * A labelled line across a chart. With `at` it is vertical, at that x. With `level` it is horizontal and dashed, at
 * that y.
 */
export function Rule({ x, y, label, ...place }: RuleProps): ReactNode {
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  if ("level" in place) {
    return (
      <g className="rule level" transform={`translate(0 ${y(place.level)})`}>
        <line x1={left} x2={right} />
        <text x={left + 4} y={-4}>
          {label}
        </text>
      </g>
    );
  }
  const at = x(place.at);
  const side = at > (left + right) / 2 ? -1 : 1;
  if (!(at >= left - 1 && at <= right + 1)) return null;
  return (
    <g className="rule" transform={`translate(${at})`}>
      <line y1={top} y2={bottom} />
      <text x={4 * side} y={top + 10} textAnchor={side < 0 ? "end" : "start"}>
        {label}
      </text>
    </g>
  );
}

/** Marks the release on a chart over time. The release is the first time at which the stiffness changes. */
export function ReleaseRule(scales: Scales): ReactNode {
  const time = useProblem((problem) => {
    const release = releaseOf(problem);
    return release && problem.protocol.breaks[release];
  });
  return time && <Rule {...scales} at={time} label="release" />;
}
