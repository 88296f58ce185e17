/** Describes a list that is too long by what the user put in it, such as intervals, and not by the list's entries. */

import { counted, type Path } from "../input-error.ts";

export interface ListWording {
  /** The subject of the message. By default it is the list's own path. */
  readonly owner?: string;
  readonly noun: string;
  /** How many more entries the list has than there are things to count. */
  readonly extraEntries?: number;
  readonly remedy: string;
}

const INTERVALS = { owner: "The protocol", noun: "interval", remedy: "Merge neighbouring intervals" };
const COMPONENTS = { noun: "component", remedy: "Merge or remove some components" };
const COORDINATES = { noun: "coordinate", remedy: "Use fewer dimensions" };

/** Keyed by the list's path, in which `[]` stands for any index. */
const WORDINGS: Partial<Record<string, ListWording>> = {
  "protocol.breaks": { ...INTERVALS, extraEntries: 1 },
  "protocol.intervals": INTERVALS,
  "protocol.intervals[].nu": COORDINATES,
  "source.position": COORDINATES,
  "source.points": { owner: "The source", noun: "point", remedy: "Use fewer points, or fit a mixture to them" },
  "source.points[]": COORDINATES,
  "source.components": { ...COMPONENTS, owner: "The source" },
  "source.components[].mean": COORDINATES,
  "target.components": { ...COMPONENTS, owner: "The target" },
  "target.components[].mean": COORDINATES,
  waypoints: { owner: "The problem", noun: "waypoint", remedy: "Remove some waypoints" },
  "waypoints[].components": COMPONENTS,
  "objective.corridor.knots": { owner: "The corridor", noun: "knot", remedy: "Remove some knots" },
  "objective.obstacles": { owner: "The problem", noun: "obstacle", remedy: "Remove some obstacles" },
  "objective.aims": { owner: "The problem", noun: "aim", remedy: "Remove some aims" },
  blocks: { owner: "The problem", noun: "block", remedy: "Merge some blocks" },
};

/** The wording for the list at `path` in a problem file, or undefined if that list has no wording of its own. */
export function listWordingAt(path: Path): ListWording | undefined {
  const pattern = path.map((key, i) => (typeof key === "number" ? "[]" : i === 0 ? key : `.${key}`)).join("");
  return WORDINGS[pattern];
}

/** Counts what a list of `length` entries stands for, as in "1,000 intervals". */
export const contentsText = ({ noun, extraEntries = 0 }: ListWording, length: number): string =>
  counted(length - extraEntries, noun);
