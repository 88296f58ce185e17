import { create } from "zustand";
import type { Rows, Vector } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { axesOf } from "../../../math/objective.ts";
import { componentsOn, type Side } from "../../../problem/edits/components.ts";
import { setPlane } from "../../../problem/edits/obstacles.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import type { CURVE_NAMES, LAYER_NAMES, TAB_NAMES, VIEW_NAMES } from "../../../teaching/lesson.ts";
import { cameraAround, type Camera } from "../geometry/camera.ts";
import { coordinateOf, defaultAxes, usesPlane } from "../geometry/projection.ts";
import { currentProblem, edit, useDocument } from "./document.ts";

export type Layer = (typeof LAYER_NAMES)[number] | "route" | "byStart";
export type ViewMode = (typeof VIEW_NAMES)[number];
export type Tool = "move" | "corridor" | "ending" | "cloud" | "entrance" | "waypoint" | "obstacle" | "aim";
export type Tab = (typeof TAB_NAMES)[number];
/** The part of the problem that is selected. The inspector shows its settings, and the stage shows its handles. */
export type Part =
  | "intervals"
  | "target"
  | "source"
  | "waypoints"
  | "coupling"
  | "flow"
  | "corridor"
  | "obstacles"
  | "momentum"
  | "model"
  | "guidance";
/** The unit in which the timeline of a diffusion model shows time. */
export type TimeReading = "time" | "timestep" | "noiseLevel";
export type CurveName = (typeof CURVE_NAMES)[number];

/** The state of the view. It is not part of the problem, and undo does not affect it. */
export interface ViewState {
  /** Which picture fills the workspace. Links and lessons call this `view`. */
  readonly mode: ViewMode;
  readonly tool: Tool;
  readonly tab: Tab;
  /** The selected part of the problem, or null if nothing is selected. */
  readonly part: Part | null;
  /**
   * The indices of the selected intervals, of which there is always at least one. The last in the list is called the
   * lead interval: the shape handles and the inspector show its values.
   */
  readonly intervals: readonly number[];
  /** The selected component or obstacle, within `part`. */
  readonly component: number;
  /** The waypoint that `component` belongs to, while the part is "waypoints". */
  readonly waypoint: number;
  /** The aim whose settings the Learn tab shows. */
  readonly aim: number;
  /** Whether each edit is followed by learning. */
  readonly keepLearning: boolean;
  readonly layers: Readonly<Record<Layer, boolean>>;
  /**
   * True while the particles are hidden only so that the user's graded samples can be seen. A shared link or a reload
   * shows the particles again.
   */
  readonly particlesSetAside: boolean;
  /** The curve on the timeline. */
  readonly curve: CurveName;
  readonly timeReading: TimeReading;
  readonly camera: Camera;
  /** The two rows of the matrix that projects a point of the problem onto the stage's plane. */
  readonly axes: Rows;
  readonly probe: { readonly point: Vector; readonly pinned: boolean } | null;
  /**
   * The last angle of each ellipse's first axis. It is remembered because a circular ellipse (a matrix with equal
   * eigenvalues) does not determine an angle.
   */
  readonly angles: Readonly<Record<string, number>>;
  /** The introductory hint on the stage is shown until this becomes true. */
  readonly hasEdited: boolean;
}

export const DEFAULT_LAYERS: ViewState["layers"] = {
  route: true,
  byStart: false,
  density: true,
  particles: true,
  corridor: true,
  guides: true,
  target: true,
  trails: false,
  control: false,
  score: false,
  map: false,
  lookUp: false,
  ellipses: false,
  uncontrolled: false,
  velocity: false,
  plan: false,
  mean: false,
};

export const useView = create<ViewState>(() => ({
  mode: "stage",
  tool: "move",
  tab: "edit",
  part: null,
  intervals: [0],
  component: 0,
  waypoint: 0,
  aim: 0,
  keepLearning: false,
  layers: DEFAULT_LAYERS,
  particlesSetAside: false,
  curve: "commitment",
  timeReading: "time",
  camera: { centre: [0, 0], span: [4, 4] },
  axes: [
    [1, 0],
    [0, 1],
  ],
  probe: null,
  angles: {},
  hasEdited: false,
}));

export const leadInterval = ({ intervals }: Pick<ViewState, "intervals">): number => intervals[intervals.length - 1];

export const pinnedProbe = ({ probe }: ViewState): Vector | undefined => (probe?.pinned ? probe.point : undefined);

export const showMode = (mode: ViewMode): void => useView.setState({ mode });
export const showTab = (tab: Tab): void => useView.setState({ tab });
export const showCurve = (curve: CurveName): void => useView.setState({ curve });
export const setTimeReading = (timeReading: TimeReading): void => useView.setState({ timeReading });
export const setProbe = (probe: ViewState["probe"]): void => useView.setState({ probe });
export const setCamera = (camera: Camera): void => useView.setState({ camera });

export function setLayers(change: Partial<ViewState["layers"]>): void {
  useView.setState(({ layers }) => ({
    layers: { ...layers, ...change },
    ...("particles" in change && { particlesSetAside: false }),
  }));
}

export function setParticlesAside(): void {
  useView.setState(({ layers, particlesSetAside }) => ({
    layers: { ...layers, particles: false },
    particlesSetAside: particlesSetAside || layers.particles,
  }));
}

/** Whether to show trails by default. Without them a 1-D cloud is just a column of dots, and momentum is invisible. */
export const prefersTrails = (problem: Problem): boolean => dimensionOf(problem) === 1 || hasMomentum(problem);

/**
 * Makes the stage show the plane in which the corridor and the obstacles are defined. If the problem has neither yet,
 * that plane is set to the stage's current coordinates instead, where possible.
 */
export function showObjectivePlane(): void {
  const problem = currentProblem();
  const { axes } = useView.getState();
  const { plane } = problem.objective;
  if (isSame(axes, axesOf(plane, dimensionOf(problem)))) return;
  const shown = axes.map(coordinateOf);
  if (dimensionOf(problem) > 2 && !usesPlane(problem.objective) && shown.every((j) => j >= 0)) edit(setPlane(shown));
  else setAxes(axesOf(plane, dimensionOf(problem)));
}

/** Activates a tool and switches to the stage view, because tools work only there. */
export function selectTool(tool: Tool): void {
  if (tool === "corridor" || tool === "obstacle") showObjectivePlane();
  useView.setState({ tool, mode: "stage" });
}

export const resetTool = (): void => useView.setState({ tool: "move" });

/** Moves the camera so that the problem, protocol A and a pinned probe are all visible. */
export function fitStage(): void {
  const { axes, probe } = useView.getState();
  const { problem, pinned } = useDocument.getState();
  const problems = pinned ? [problem, pinned] : [problem];
  setCamera(cameraAround(problems, axes, probe?.pinned ? [probe.point] : []));
}

/** Changes the plane that the stage shows. The probe is removed, because it is a point of the old plane. */
export function setAxes(axes: Rows): void {
  useView.setState({ axes, probe: null });
  fitStage();
}

export const selectPart = (part: Part | null, component = 0): void => useView.setState({ part, component });

export function selectComponent(side: Side, component = 0): void {
  useView.setState(
    typeof side === "number" ? { part: "waypoints", waypoint: side, component } : { part: side, component },
  );
}

export const selectAim = (aim: number): void => useView.setState({ aim, tab: "learn" });
export const setKeepLearning = (keepLearning: boolean): void => useView.setState({ keepLearning });

/** The mixture whose component is selected, if any. */
export function selectedSide({ part, waypoint }: ViewState): Side | null {
  return part === "waypoints" ? waypoint : part === "source" || part === "target" ? part : null;
}

/** Selects a part of the problem, and switches to the Edit tab to show its settings. */
export const inspect = (part: Part): void => useView.setState({ part, component: 0, tab: "edit" });

export const selectIntervals = (intervals: readonly number[]): void =>
  useView.setState({ part: "intervals", intervals });

/** Selects only interval `k`. With `extend`, adds it to the selection, or removes it if others are selected too. */
export function selectInterval(k: number, extend = false): void {
  const { intervals } = useView.getState();
  const others = intervals.filter((selected) => selected !== k);
  const leaves = extend && others.length < intervals.length && others.length > 0;
  selectIntervals(leaves ? others : extend ? [...others, k] : [k]);
}

export type SelectedPart = Pick<ViewState, "part" | "intervals" | "component" | "waypoint">;

export function restoreSelection(selection: SelectedPart): void {
  useView.setState(selection);
  adaptToEdit(currentProblem());
}

/** Clamps the selected indices, so that they refer to intervals and components that the edited problem still has. */
export function adaptToEdit(problem: Problem): void {
  const view = useView.getState();
  const { part, intervals, component } = view;
  const last = problem.protocol.intervals.length - 1;
  const waypoint = Math.max(0, Math.min(view.waypoint, problem.waypoints.length - 1));
  const choices =
    part === "obstacles"
      ? problem.objective.obstacles
      : componentsOn(problem, selectedSide({ ...view, waypoint }) ?? "target");
  useView.setState({
    intervals: intervals.every((k) => k <= last) ? intervals : [...new Set(intervals.map((k) => Math.min(k, last)))],
    component: Math.max(0, Math.min(component, choices.length - 1)),
    waypoint,
    hasEdited: true,
  });
}

const NO_SELECTION = { angles: {}, part: null, intervals: [0], component: 0, waypoint: 0, aim: 0 } as const;

export const clearSelection = (): void => useView.setState(NO_SELECTION);

/** Resets, in one update, all the view state that applied only to the previous document. */
export function adaptToDocument(problem: Problem): void {
  useView.setState({ ...NO_SELECTION, axes: defaultAxes(problem), probe: null, tool: "move", keepLearning: false });
}

export const showHint = (): void => useView.setState({ hasEdited: false });

export function rememberAngle(key: string, angle: number): void {
  useView.setState(({ angles }) => ({ angles: { ...angles, [key]: angle } }));
}

export const forgetAngles = (): void => useView.setState({ angles: {} });
