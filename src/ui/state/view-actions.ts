import type { Rows, Vector } from "../../math/linalg/vector.ts";
import { dimensionOf, horizonOf } from "../../math/model.ts";
import { componentsOn } from "../../problem/edits/components.ts";
import type { Problem } from "../../problem/problem.ts";
import { cameraAround } from "../geometry/camera.ts";
import { defaultAxes } from "../geometry/projection.ts";
import { seek, useClock } from "./clock.ts";
import { currentProblem, edit, isAnotherProblem, useWork } from "./document.ts";
import { dismiss, notify } from "./notices.ts";
import { pinnedAcross, recordCrossing } from "./pinning.ts";
import { setLayers, useLab, type Lab, type Part } from "./view.ts";

/** Of the camera's span. A guide point beyond it has its ellipse cut off, or lies under the legend. */
const COMFORTABLE_SHARE = 0.84;

export function fitStage(): void {
  const { axes, pinned, probe } = useLab.getState();
  const problems = pinned ? [currentProblem(), pinned] : [currentProblem()];
  useLab.setState({ camera: cameraAround(problems, axes, probe?.pinned ? [probe.point] : []) });
}

/** Fits the stage, but only if a guide point has left the part that is sure to be in sight, or come close to its edge. */
export function revealGuides(): void {
  const { centre, span } = useLab.getState().camera;
  const isOutside = (point: Vector): boolean =>
    point.some((value, i) => Math.abs(value - centre[i]) > (COMFORTABLE_SHARE * span[i]) / 2);
  if (currentProblem().protocol.intervals.some(({ nu }) => isOutside(nu))) fitStage();
}

export function setAxes(axes: Rows): void {
  useLab.setState({ axes, probe: null });
  fitStage();
}

/** With `extend`, the interval joins the selection or leaves it. */
export function selectInterval(k: number, extend = false): void {
  useLab.setState(({ intervals }) => {
    const others = intervals.filter((selected) => selected !== k);
    const leaves = extend && others.length < intervals.length && others.length > 0;
    return { part: "intervals", intervals: leaves ? others : extend ? [...others, k] : [k] };
  });
}

export const selectPart = (part: Part, component = 0): void => useLab.setState({ part, component });

export function rememberAngle(key: string, angle: number): void {
  useLab.setState(({ angles }) => ({ angles: { ...angles, [key]: angle } }));
}

/** Replaces the problem, as one step that can be undone. */
export function openProblem(problem: Problem): void {
  dismiss("pinned");
  edit(() => problem);
  useLab.setState({ angles: {}, probe: null, tool: "move", axes: defaultAxes(problem) });
  fitStage();
}

/** Whatever changes the problem, undo included, the selection, the plane and the clock stay valid for it. */
export function keepLabInStep(): void {
  useWork.subscribe(({ problem }, { problem: previous }) => {
    if (problem === previous) return;
    const carried = pinnedAcross(previous, problem);
    if (carried !== undefined) useLab.setState({ pinned: null });
    useLab.setState((lab) => ({ ...validSelection(lab, problem), hasEdited: true }));
    const [horizon, oldHorizon] = [problem, previous].map(({ protocol }) => horizonOf(protocol));
    if (horizon !== oldHorizon) seek((useClock.getState().time / oldHorizon) * horizon);
    if (dimensionOf(problem) !== dimensionOf(previous)) changeDimension(problem, previous);
    else if (dimensionOf(problem) === 1 && horizon !== oldHorizon) fitStage();
    else if (isAnotherProblem(problem, previous)) fitStage();
    if (carried) useLab.setState({ pinned: carried });
  });
}

function validSelection(lab: Lab, problem: Problem): Partial<Lab> {
  const last = problem.protocol.intervals.length - 1;
  const choices =
    lab.part === "obstacles"
      ? (problem.objective?.obstacles ?? [])
      : componentsOn(problem, lab.part === "source" ? "source" : "target");
  return {
    intervals: lab.intervals.every((k) => k <= last)
      ? lab.intervals
      : [...new Set(lab.intervals.map((k) => Math.min(k, last)))],
    component: Math.max(0, Math.min(lab.component, choices.length - 1)),
  };
}

function changeDimension(problem: Problem, previous: Problem): void {
  const { pinned } = useLab.getState();
  // Its offer to pin an earlier problem no longer holds.
  dismiss("pinned");
  useLab.setState({
    axes: defaultAxes(problem),
    probe: null,
    pinned: null,
    tool: "move",
    part: "intervals",
  });
  // Without its trails, a cloud on a line is only a column of dots.
  if ([problem, previous].map(dimensionOf).includes(1)) setLayers({ trails: dimensionOf(problem) === 1 });
  fitStage();
  if (!pinned) return;
  recordCrossing(previous, pinned);
  notify({
    topic: "pinned",
    kind: "info",
    title: "Protocol A was unpinned, because this problem has another dimension.",
    action: { label: "Open A instead", run: () => openProblem(pinned) },
  });
}
