import { X } from "lucide-react";
import type { ReactNode } from "react";
import { METRICS, type MetricName } from "../../../math/metrics/index.ts";
import { horizonOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import { absenceOf, meets } from "../../../teaching/goals.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Select } from "../../foundation/controls/Choices.tsx";
import { NumberField, TimeField } from "../../foundation/controls/NumberField.tsx";
import { metricText } from "../lessons/names.ts";
import { boundOf, unboundedGoal, type GoalDraft } from "./task-draft.ts";

const METRIC_LABELS = Object.fromEntries(METRICS.map(({ name, label }) => [name, label]));

interface GoalFieldsProps {
  /** The prefix of each field's accessible name, such as "Goal 2". */
  readonly name: string;
  readonly goal: GoalDraft;
  readonly problem: Problem;
  /**
   * The metric's current value. It is null if the problem has no such metric, and undefined while it is being measured.
   */
  readonly now?: number | null;
  readonly onChange: (goal: GoalDraft) => void;
  readonly onRemove: () => void;
}

export function GoalFields({ name, goal, problem, now, onChange, onRemove }: GoalFieldsProps): ReactNode {
  const { figure, side } = goal;
  const { time, block } = unboundedGoal(goal, problem);
  const bound = boundOf(goal, now ?? 0);
  const change = (fields: Partial<GoalDraft>): void => onChange({ ...goal, ...fields });
  return (
    <div className="goal-fields">
      <div className="actions">
        <Select<MetricName>
          label={`${name} metric`}
          options={METRIC_LABELS}
          value={figure}
          onChange={(value) => change({ figure: value, bound: undefined })}
        />
        {time !== undefined && (
          <TimeField
            label={`${name} time`}
            prefix="at t"
            value={time}
            min={0}
            max={horizonOf(problem.protocol)}
            onChange={(value) => change({ time: value })}
          />
        )}
        {block !== undefined && (
          <Select
            label={`${name} block`}
            options={Object.fromEntries(problem.blocks.map((each) => [each.name, each.name]))}
            value={block}
            onChange={(value) => change({ block: value })}
          />
        )}
        <Select<GoalDraft["side"]>
          label={`${name} side`}
          options={{ below: "below", above: "above" }}
          value={side}
          onChange={(value) => change({ side: value })}
        />
        {/* Disabled until the suggested limit is known, so that the suggestion cannot overwrite what is typed. */}
        <fieldset className="contents" disabled={now === undefined && goal.bound === undefined}>
          <NumberField label={`${name} value`} value={bound} onChange={(value) => change({ bound: value })} />
        </fieldset>
      </div>
      <IconButton icon={X} label={`Remove ${name.toLowerCase()}`} onClick={onRemove} />
      <p className="note">
        {now === undefined
          ? "Measuring…"
          : now === null
            ? absenceOf(figure)
            : `It is ${metricText(figure, now)} now${meets({ figure, [side]: bound }, now) ? ", so the goal is met before the student begins" : ""}.`}
      </p>
    </div>
  );
}
