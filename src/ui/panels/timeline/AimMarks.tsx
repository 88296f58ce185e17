import type { ReactNode } from "react";
import { range } from "../../../math/linalg/vector.ts";
import type { Aim } from "../../../math/objective.ts";
import { moveAim } from "../../../problem/edits/aims.ts";
import { useDrag } from "../../foundation/controls/use-drag.ts";
import { useOpening, useProblem } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { selectAim } from "../../foundation/state/view.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { AIM_WORDING } from "../../foundation/text/learning-glossary.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { AIM_ICONS } from "../learn/term-looks.ts";
import "./aim-marks.css";

const FLAG_WIDTH = 37;

/** Each aim at its time, from where it can be slid. */
export default function AimMarks({ x }: { readonly x: Scale }): ReactNode {
  const aims = useProblem((problem) => problem.objective.aims);
  const opening = useOpening();
  // Flags that would cover one another stand side by side, with their poles where they belong.
  const places: number[] = [];
  let free = -Infinity;
  for (const index of range(aims.length).sort((a, b) => aims[a].time - aims[b].time))
    free = (places[index] = Math.max(x(aims[index].time), free)) + FLAG_WIDTH;
  return aims.map((aim, index) => (
    <Mark key={`${opening} ${index} of ${aims.length}`} {...{ aim, index, x }} place={places[index]} />
  ));
}

interface MarkProps {
  readonly aim: Aim;
  readonly index: number;
  readonly x: Scale;
  /** Of the flag's middle. */
  readonly place: number;
}

function Mark({ aim: { kind, time }, index, x, place }: MarkProps): ReactNode {
  const behaviour = useDrag({
    at: { x: x(time), y: 0 },
    move: (to) => moveAim(index, Number(x.invert(to.x).toPrecision(3))),
    onPress: () => selectAim(index),
  });
  const Icon = AIM_ICONS[kind];
  const label = `Time of aim ${index + 1}: ${fieldText(time)}. ${AIM_WORDING[kind].label}`;
  const held = useAllowed()("corridor") && {
    role: "button",
    "aria-roledescription": "handle",
    tabIndex: 0,
    ...behaviour,
  };
  return (
    <>
      <i className="aim-pole" style={{ left: x(time) }} />
      <div className="aim-mark" role="img" aria-label={label} title={label} style={{ left: place }} {...held}>
        <Icon aria-hidden />
        {index + 1}
      </div>
    </>
  );
}
