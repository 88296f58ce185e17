/**
 * The draft of the task that a teacher is writing. It is stored outside the dialog, because the teacher may close the
 * dialog to adjust the problem.
 */

import { create } from "zustand";
import { metricNamed, type MetricName } from "../../../math/metrics/index.ts";
import { horizonOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Control, Goal, Step } from "../../../teaching/lesson.ts";

export interface GoalDraft {
  readonly figure: MetricName;
  readonly side: "below" | "above";
  /** `bound`, `time` and `block` are undefined until the teacher sets them. */
  readonly bound?: number;
  readonly time?: number;
  readonly block?: string;
}

interface Draft {
  readonly title?: string;
  readonly text: string;
  readonly hint: string;
  readonly writtenQuestion: string;
  readonly controls: readonly Control[];
  /** The goals apply to one problem only, so they are stored with the id of its document. */
  readonly goals?: { readonly document: string; readonly list: readonly GoalDraft[] };
}

/** Until the teacher types a limit, the suggested limit differs from the metric's current value by this factor. */
const SUGGESTED_GAIN = 1.28;

export const useDraft = create<Draft>(() => ({
  text: "",
  hint: "",
  writtenQuestion: "",
  controls: ["guides", "stiffness"],
}));

export const changeDraft = (change: Partial<Draft>): void => useDraft.setState(change);

/** Fills the form from an existing task. `document` is the id of the document that the goals apply to. */
export function draftFrom(
  title: string,
  { text, hint = "", writtenQuestion = "", controls = [], goals = [] }: Step,
  document: string,
): void {
  const list = goals.flatMap(({ figure, time, block, ...bounds }) =>
    (["below", "above"] as const).flatMap((side) =>
      bounds[side] === undefined ? [] : { figure, time, block, side, bound: bounds[side] },
    ),
  );
  changeDraft({ title, text, hint, writtenQuestion, controls, goals: { document, list } });
}

/**
 * The goal to add next. It uses the first common metric that has no goal yet, or the spread if all of them have one.
 */
export function nextGoal({ objective }: Problem, goals: readonly GoalDraft[] = []): GoalDraft {
  const common: MetricName[] = [
    objective.corridor ? "corridorLoss" : objective.obstacles.length ? "obstacleLoss" : "guideCost",
    "controlEffort",
  ];
  return { figure: common.find((name) => goals.every(({ figure }) => figure !== name)) ?? "spread", side: "below" };
}

/** The goal without its limit, for measuring. The limit is left out so that typing a limit does not measure again. */
export function unboundedGoal({ figure, time, block }: GoalDraft, { protocol, blocks }: Problem): Goal {
  const { per } = metricNamed(figure);
  const horizon = horizonOf(protocol);
  return {
    figure,
    ...(per === "time" && { time: Math.min(time ?? horizon / 2, horizon) }),
    ...(per === "block" && { block: block ?? blocks.at(0)?.name ?? "" }),
  };
}

export function boundOf({ bound, side }: GoalDraft, now: number): number {
  const isLarger = (side === "above") === now > 0;
  return bound ?? Number((now * SUGGESTED_GAIN ** (isLarger ? 1 : -1)).toPrecision(2));
}
