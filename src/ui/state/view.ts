import { create } from "zustand";
import type { Rows, Vector } from "../../math/linalg/vector.ts";
import type { Problem } from "../../problem/problem.ts";
import type { CURVE_NAMES, LAYER_NAMES, TAB_NAMES, VIEW_NAMES } from "../../teaching/lesson.ts";
import type { Camera } from "../geometry/camera.ts";

export type Layer = (typeof LAYER_NAMES)[number];
export type ViewName = (typeof VIEW_NAMES)[number];
export type Tool = "move" | "corridor" | "ending" | "cloud" | "entrance" | "obstacle";
export type Tab = (typeof TAB_NAMES)[number];
/** The part of the problem that the inspector and the stage's handles are about. */
export type Part = "intervals" | "target" | "source" | "corridor" | "obstacles";
export type CurveName = (typeof CURVE_NAMES)[number];

/** What the user is looking at. None of it is part of the problem, and none of it is undone. */
export interface Lab {
  readonly view: ViewName;
  readonly tool: Tool;
  readonly tab: Tab;
  readonly part: Part;
  /** Never empty. The last one leads: it has the shape handles, and the inspector shows its values. */
  readonly intervals: readonly number[];
  /** The selected component of the target or the source, or obstacle. */
  readonly component: number;
  readonly layers: Readonly<Record<Layer, boolean>>;
  readonly curve: CurveName;
  readonly camera: Camera;
  /** The rows that take a point into the stage's plane. */
  readonly axes: Rows;
  readonly probe: { readonly point: Vector; readonly pinned: boolean } | null;
  /** Protocol A. */
  readonly pinned: Problem | null;
  /** Where each ellipse's first axis last pointed, which a round matrix cannot remember. */
  readonly angles: Readonly<Record<string, number>>;
  readonly hasEdited: boolean;
}

export const CALM_LAYERS: Lab["layers"] = {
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
};

export const useLab = create<Lab>(() => ({
  view: "stage",
  tool: "move",
  tab: "edit",
  part: "intervals",
  intervals: [4],
  component: 0,
  layers: CALM_LAYERS,
  curve: "commitment",
  camera: { centre: [0, 0], span: [4, 4] },
  axes: [
    [1, 0],
    [0, 1],
  ],
  probe: null,
  pinned: null,
  angles: {},
  hasEdited: false,
}));

export const leadInterval = ({ intervals }: Pick<Lab, "intervals">): number => intervals[intervals.length - 1];

export function setLayers(change: Partial<Lab["layers"]>): void {
  useLab.setState(({ layers }) => ({ layers: { ...layers, ...change } }));
}
