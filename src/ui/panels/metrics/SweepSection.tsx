import { useMemo, type ReactNode } from "react";
import { horizonOf } from "../../../math/model.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { checkSweptValues, spacedValues, SWEPT, whyNoEffect, type SweptName } from "../../../problem/sweep.ts";
import { Checkbox, Select } from "../../foundation/controls/Choices.tsx";
import { CountField, NumberField } from "../../foundation/controls/NumberField.tsx";
import { FoldingSection } from "../../foundation/controls/Row.tsx";
import { useLesson } from "../../foundation/state/lesson.ts";
import { fieldText } from "../../foundation/text/format.ts";
import {
  chooseSweep,
  openPoint,
  showModel,
  useRevealed,
  useSweepBase,
  useSweepChoices,
  useSweepRows,
} from "./sweep.ts";
import { SweepChart } from "./SweepChart.tsx";

const SWEEP = {
  label: "Sweep a setting",
  meaning: "Varies one setting over a range, and plots any metric against that setting or against another metric.",
};
const LABELS = Object.fromEntries(Object.entries(SWEPT).map(([name, { label }]) => [name, label]));
const NO_VALUES: number[] = [];

const rangesFor = (horizon: number): Record<SweptName, { from: number; to: number; byRatio: boolean }> => ({
  stiffness: { from: 0.1, to: 100, byRatio: true },
  noise: { from: 0.1, to: 10, byRatio: true },
  drift: { from: -2, to: 2, byRatio: false },
  horizon: { from: horizon / 10, to: 10 * horizon, byRatio: true },
});

/**
 * The sweep is hidden in lessons, because opening one of its points could change a setting that the lesson has locked.
 */
export function SweepSection(): ReactNode {
  const element = useRevealed();
  return (
    !useLesson() && (
      <div ref={element}>
        <FoldingSection term={SWEEP} name="sweep">
          <Sweep />
        </FoldingSection>
      </div>
    )
  );
}

function valuesOf(name: SweptName, ...spacing: Parameters<typeof spacedValues>): { values: number[]; fault?: string } {
  const [from, to, , byRatio] = spacing;
  try {
    checkSweptValues(name, [from, to]);
  } catch (error) {
    return { values: NO_VALUES, fault: messageOf(error) };
  }
  if (byRatio && !(from > 0 && to > 0))
    return {
      values: NO_VALUES,
      fault: "Spacing by ratio needs “from” and “to” above 0. Change them, or untick “Spaced by ratio”.",
    };
  return { values: spacedValues(...spacing) };
}

function Sweep(): ReactNode {
  const { base, shown } = useSweepBase();
  const choices = useSweepChoices();
  const { name, count } = choices;
  const usual = rangesFor(horizonOf(base.protocol))[name];
  const { from = usual.from, to = usual.to, byRatio = usual.byRatio } = choices;
  const { values, fault } = useMemo(() => valuesOf(name, from, to, count, byRatio), [name, from, to, count, byRatio]);
  const idle = whyNoEffect(base, name);
  const { rows, error } = useSweepRows(base, name, idle ? NO_VALUES : values);
  const whyNoChart = fault ?? idle ?? error;
  const isBusy = !whyNoChart && rows.length < values.length;
  const failed = rows.filter(({ failure }) => failure);
  return (
    <div className="sweep" aria-busy={isBusy}>
      <Select
        label="Setting to sweep"
        options={LABELS}
        value={name}
        onChange={(chosen) =>
          chooseSweep({ name: chosen as SweptName, from: undefined, to: undefined, byRatio: undefined })
        }
      />
      <div className="fields">
        <NumberField label="Sweep from" prefix="from" value={from} onChange={(value) => chooseSweep({ from: value })} />
        <NumberField label="Sweep to" prefix="to" value={to} onChange={(value) => chooseSweep({ to: value })} />
        <CountField
          label="Number of values"
          prefix="values"
          value={count}
          min={2}
          max={LIMITS.sweepValues}
          onChange={(value) => chooseSweep({ count: value })}
        />
      </div>
      <Checkbox label="Spaced by ratio" checked={byRatio} onChange={(value) => chooseSweep({ byRatio: value })} />
      {whyNoChart ? (
        <p className="note">{whyNoChart}</p>
      ) : (
        <>
          <SweepChart
            {...{ name, rows, byRatio, isBusy }}
            shown={shown?.name === name ? shown.value : undefined}
            onOpen={(value) => openPoint(base, name, value)}
          />
          <p className="note">
            {isBusy ? `Computing ${rows.length + 1} of ${values.length}…` : "Click a point to open that problem."}
            {failed.length > 0 &&
              ` ${failed.length} of the values cannot be computed. At ${fieldText(failed[0].value)}, ${failed[0].failure}`}
          </p>
        </>
      )}
      {shown && (
        <p className="note">
          The stage shows: {SWEPT[shown.name].label} = {fieldText(shown.value)}.{" "}
          <button className="link" onClick={() => showModel(base)}>
            Back to the original
          </button>
        </p>
      )}
    </div>
  );
}
