import { sum, type Vector } from "../../../math/linalg/vector.ts";
import type { CurvePoint } from "../../../math/metrics/curves.ts";
import type { CurveName } from "../../foundation/state/view.ts";
import type { Metrics } from "../../services/analysis/analysis-worker.ts";
import type { Series } from "./series.ts";

interface CurveInfo {
  /** One value per line, or none where the curve is not defined. */
  readonly values: (point: CurvePoint) => Vector;
  readonly lines?: readonly string[];
  readonly error?: (point: CurvePoint) => number;
  /** A fixed maximum for the vertical axis. Without it, the axis fits the data. */
  readonly top?: number;
  /** The message to show when the curve has no values. */
  readonly absent?: string;
}

const extremes = (rising: Vector): Vector => (rising.length > 1 ? [rising[rising.length - 1], rising[0]] : rising);
const EIGENVALUES = ["largest", "smallest"];

export const CURVES: Record<CurveName, CurveInfo> = {
  commitment: {
    values: ({ commitment }) => (commitment ? [commitment.value] : []),
    error: ({ commitment }) => commitment?.standardError ?? 0,
    top: 1,
    absent: "With one ending there is nothing to commit to.",
  },
  overlap: {
    values: ({ overlap }) => (overlap === null ? [] : [overlap]),
    top: 1,
    absent: "This problem has no corridor.",
  },
  spread: { values: ({ variances }) => [Math.sqrt(sum(variances))] },
  forward: { values: ({ forward }) => extremes(forward), lines: EIGENVALUES },
  backward: { values: ({ backward }) => extremes(backward), lines: EIGENVALUES },
};

/** The series of one curve, for the current protocol and for the pinned protocol if there is one. */
export function seriesOf(name: CurveName, current?: Metrics, pinned?: Metrics): Series[] {
  const { values, lines, error } = CURVES[name];
  const of = (metrics: Metrics | undefined, prefix: string, dashed: boolean): Series[] =>
    (metrics?.curves.map(values).find(({ length }) => length > 0) ?? []).map((_, line) => ({
      name: [prefix, lines?.[line]].filter(Boolean).join(" ") || name,
      dashed,
      tone: line,
      points: (metrics?.curves ?? []).map((point) => ({
        x: point.time,
        // The commitment is undefined on a leg with only one ending, and is drawn as 0 there.
        y: values(point)[line] ?? 0,
        error: error?.(point),
      })),
    }));
  return [...of(pinned, "A", true), ...of(current, pinned ? "B" : "", false)];
}
