import { createElement, Fragment, type ReactNode } from "react";
import { range } from "../../../math/linalg/vector.ts";
import { moveAim } from "../../../problem/edits/aims.ts";
import { useOpening, useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { selectAim } from "../../foundation/state/view.ts";
import { AIM_WORDING } from "../../foundation/text/learning-glossary.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { AIM_ICONS } from "../learn/term-looks.ts";
import { TimeMark } from "./TimeMark.tsx";
import "./aim-marks.css";

const FLAG_WIDTH = 37;

/** A flag on the timeline for each aim. Dragging a flag changes the aim's time. */
export default function AimMarks({ x }: { readonly x: Scale }): ReactNode {
  const aims = useProblem((problem) => problem.objective.aims);
  const { format } = useTimeScale();
  const opening = useOpening();
  // Flags that would overlap are moved to the right. Their poles stay at the aims' true times.
  const places: number[] = [];
  let free = -Infinity;
  for (const index of range(aims.length).sort((a, b) => aims[a].time - aims[b].time))
    free = (places[index] = Math.max(x(aims[index].time), free)) + FLAG_WIDTH;
  return aims.map(({ kind, time }, index) => (
    <Fragment key={`${opening} ${index} of ${aims.length}`}>
      <i className="aim-pole" style={{ left: x(time) }} />
      <TimeMark
        className="aim-mark"
        label={`Time of aim ${index + 1}: ${format(time)}. ${AIM_WORDING[kind].label}`}
        {...{ time, x }}
        style={{ left: places[index] }}
        control="corridor"
        move={(to) => moveAim(index, to)}
        onPress={() => selectAim(index)}
      >
        {createElement(AIM_ICONS[kind], { "aria-hidden": true })}
        {index + 1}
      </TimeMark>
    </Fragment>
  ));
}
