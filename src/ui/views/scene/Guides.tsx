import { memo, type ReactNode } from "react";
import { minus, plus, type Vector } from "../../../math/linalg/vector.ts";
import { dimensionOf, horizonOf, intervalAt, midpointsOf, type Interval } from "../../../math/model.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Pixel, Plane } from "../../foundation/geometry/plane.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { INTERVAL_CONTROLS, useAllowed, useLesson } from "../../foundation/state/lesson.ts";
import { useStiffnessShape } from "../../foundation/state/shapes.ts";
import { leadInterval, selectInterval, selectIntervals, showTab, useView } from "../../foundation/state/view.ts";
import { pointText } from "../../foundation/text/format.ts";
import { Ellipse, stiffnessSizing } from "./Ellipse.tsx";
import { MAX_LABELLED, PlainHandle } from "./Handle.tsx";
import { OverlapLabels } from "./OverlapLabels.tsx";
import { useScene } from "./scene.ts";
import { ShapeHandles } from "./ShapeHandles.tsx";

/** Guide points are never joined by a curve, because the protocol is piecewise constant. */
export function Guides(): ReactNode {
  const { problem, plane, editable, figure } = useScene();
  const { breaks, intervals } = problem.protocol;
  const inLesson = useLesson() !== null;
  const allowed = useAllowed();
  const selection = useView((view) => view.intervals);
  const editing = useEditsIntervals() && editable;
  const active = useClock(({ time }) => (figure ? -1 : intervalAt(breaks, time)));
  if (!showsGuides(problem, editing)) return null;
  const times = midpointsOf(breaks);
  const places = intervals.map(({ nu }, k) => plane.place(nu, times[k]));
  const isSelected = (k: number): boolean => editing && selection.includes(k);
  const isProminent = (k: number): boolean =>
    !figure && (intervals.length <= MAX_LABELLED || isSelected(k) || k === active);
  const classOf = (k: number): string =>
    `${isSelected(k) ? "selected" : ""} ${!hasPull(intervals[k]) ? "idle" : k === active ? "active" : ""}`;

  return (
    <g className="guides">
      {dimensionOf(problem) === 1 &&
        intervals.map((interval, k) => (
          <path
            key={k}
            className={`guide-span ${hasPull(interval) ? "" : "idle"}`}
            d={plane.path([k, k + 1].map((end) => plane.project(interval.nu, breaks[end])))}
          />
        ))}
      {intervals.map(
        ({ beta, kappa }, k) =>
          (isSelected(k) || (inLesson && k === active && hasPull(intervals[k]))) &&
          typeof kappa === "number" &&
          dimensionOf(problem) > 1 && (
            <Ellipse
              key={k}
              className={`stiffness ${classOf(k)}`}
              centre={places[k]}
              matrix={plane.restrict(beta)}
              sizing={stiffnessSizing(plane, kappa, horizonOf(problem.protocol))}
            />
          ),
      )}
      {editing && allowed("stiffness") && dimensionOf(problem) === 2 && <StiffnessHandles />}
      {intervals.map(({ nu }, k) => (
        <GuideHandle
          key={k}
          {...{ k, nu, plane, editable }}
          time={times[k]}
          look={classOf(k)}
          selected={isSelected(k)}
          prominent={isProminent(k)}
        />
      ))}
      {!figure && intervals.length <= MAX_LABELLED && <OverlapLabels places={places} markOf={(k) => String(k + 1)} />}
    </g>
  );
}

interface GuideHandleProps {
  readonly k: number;
  readonly nu: Vector;
  readonly time: number;
  readonly plane: Plane;
  readonly look: string;
  readonly editable: boolean;
  readonly selected: boolean;
  readonly prominent: boolean;
}

const GuideHandle = memo(function GuideHandle({
  k,
  nu,
  time,
  plane,
  look,
  editable,
  selected,
  prominent,
}: GuideHandleProps): ReactNode {
  const allowed = useAllowed();
  return (
    <PlainHandle
      editable={editable}
      control={INTERVAL_CONTROLS.find(allowed) ?? "guides"}
      className={`guide ${look}`}
      label={`Guide point ${k + 1}, at ${pointText(plane.project(nu, time))}`}
      selected={selected}
      at={plane.place(nu, time)}
      move={(to) => (allowed("guides") ? moveGuides(plane, k, to) : undefined)}
      onPress={(extend) => pressGuide(k, extend)}
      onTap={(extend) => tapGuide(k, extend)}
    >
      <circle r={prominent ? 9.5 : 3} />
      {prominent && <text>{k + 1}</text>}
    </PlainHandle>
  );
});

/** Moves the dragged guide point. If it is selected, the other selected guide points move by the same amount. */
function moveGuides(plane: Plane, dragged: number, to: Pixel): Edit {
  return (before) => {
    const from = before.protocol.intervals[dragged].nu;
    const moved = plane.moveTo(from, to);
    const group = useView.getState().intervals.includes(dragged) ? useView.getState().intervals : [dragged];
    return changeIntervals(group, ({ nu }, k) => ({ nu: k === dragged ? moved : plus(nu, minus(moved, from)) }))(
      before,
    );
  };
}

export const hasPull = ({ beta }: Interval): boolean => beta.some((row, i) => row[i] > 0);

/** Without any stiffness the guide points do nothing, so they appear only while their intervals are being edited. */
export const showsGuides = ({ protocol }: Problem, editsIntervals = false): boolean =>
  editsIntervals || protocol.intervals.some(hasPull);

export function useEditsIntervals(): boolean {
  const allowed = useAllowed();
  return useView((view) => view.part === "intervals") && INTERVAL_CONTROLS.some(allowed);
}

function tapGuide(k: number, extend: boolean): void {
  if (!extend) selectInterval(k);
  showTab("edit");
}

/**
 * Pressing a guide point that is already selected keeps the whole selection, so that the group can be dragged together.
 */
function pressGuide(k: number, extend: boolean): void {
  const { intervals, part } = useView.getState();
  if (part !== "intervals") selectInterval(k);
  else if (extend || !intervals.includes(k)) selectInterval(k, extend);
  else selectIntervals([...intervals.filter((other) => other !== k), k]);
}

function StiffnessHandles(): ReactNode {
  const {
    problem: { protocol },
    plane,
  } = useScene();
  const lead = useView(leadInterval);
  const shape = useStiffnessShape();
  const { nu, kappa } = protocol.intervals[lead];
  const centre = plane.place(nu);
  // The formula for the ellipse's size needs a scalar noise, so there are no handles if the noise is a matrix.
  if (typeof kappa !== "number") return null;
  return (
    <ShapeHandles
      label={`Stiffness of interval ${lead + 1}`}
      centre={centre}
      sizing={stiffnessSizing(plane, kappa, horizonOf(protocol))}
      {...shape}
    />
  );
}
