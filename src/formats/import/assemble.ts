import { rowsOf, scaledIdentityRows, zeros } from "../../math/linalg/vector.ts";
import { dimensionOf, horizonOf, type Component, type TargetComponent } from "../../math/model.ts";
import { dataTimeText, timeTextOf } from "../../problem/data-clock.ts";
import { hasOwnField, withFields } from "../../problem/decode.ts";
import { entranceVarianceOf, setSource } from "../../problem/edits/source.ts";
import { addWaypoint, changeWaypoint } from "../../problem/edits/waypoints.ts";
import { brief, counted, InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { equalComponents, evenProtocol, problemOf } from "../../problem/presets/build.ts";
import type { Problem } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { revalidated } from "../../problem/schema/parse-problem.ts";
import { solveChecked } from "../../problem/solve.ts";
import { adviceOn, type Request } from "./choices.ts";
import { dimensionOfContents, type Contents } from "./contents.ts";
import { fitClasses } from "./fit-classes.ts";
import { fitPoints, type FitSettings } from "./fit-points.ts";
import { inUnitsOf, ownTimeOf } from "./in-units.ts";
import { noteOddUnits } from "./odd-units.ts";
import { byTime, pooled, sliceOfRows, timeTextIn, type PointSets, type Slice } from "./point-sets.ts";
import { standardised } from "./standardise.ts";

export const PARTS = ["target", "source", "waypoint"] as const;
export type Part = (typeof PARTS)[number];

export interface Placement extends FitSettings {
  /**
   * An existing problem to import into. Only the imported part is replaced. Without it, the other parts get defaults:
   * no stiffness, a source at the origin and a standard Gaussian target.
   */
  readonly into?: Problem;
  /**
   * Which part of the problem the import becomes. The default is the target, but points that are imported into an
   * existing problem become its source.
   */
  readonly as?: Part;
  /** The time of the waypoint, when importing a waypoint. */
  readonly time?: number;
  /** If set, a source that is a list of points is replaced by a mixture fitted to those points. */
  readonly fit?: boolean;
}

type Placing = Placement & Pick<Request, "inLab" | "fileName" | "isForModel" | "omitsDescription">;

export interface Reading {
  readonly problem: Problem;
  /** Every repair that was made, and every field that is not known. */
  readonly notes: readonly string[];
}

const DEFAULT_ENDS_TEXT = {
  target: "from the origin",
  source: "to a standard Gaussian",
  waypoint: "from the origin to a standard Gaussian",
};

/** The default problem: a bridge with no stiffness from the origin to a standard Gaussian, over one unit of time. */
function freeBridge(dimension: number): Problem {
  return problemOf({
    protocol: evenProtocol(1, () => ({ nu: zeros(dimension) })),
    source: { kind: "point", position: zeros(dimension) },
    target: { components: equalComponents([zeros(dimension)], scaledIdentityRows(dimension, 1)) },
  });
}

/** Builds a complete, solvable problem from the contents of a file. */
export function assemble(contents: Contents, given: Placing = {}): Reading {
  if (given.standardise) return assembleStandardised(contents, given);
  const notes = new Notes();
  const fileTime = given.into && ownTimeOf(given.into, contents, given.fileName);
  const ownTime = given.as === "waypoint" ? fileTime : undefined;
  const placement = { ...given, time: given.time ?? ownTime };
  if (given.into && !given.as && fileTime)
    notes.say(
      `The points replace the source, though the file is for ${timeTextOf(given.into, fileTime)}. To make the bridge pass through the points at that time, add --as waypoint.`,
    );
  const clock = given.into?.dataUnits?.time;
  const textOf = (time: number): string =>
    clock ? `${dataTimeText(clock, time)}, the bridge's time ${time}` : `t = ${time}`;
  if (placement.time !== undefined && (clock || ownTime !== undefined)) {
    const own =
      ownTime === undefined || ownTime === placement.time ? "" : `, though the file is for ${textOf(ownTime)}`;
    notes.say(`The waypoint is at ${textOf(placement.time)}${own}.`);
  }
  if ((placement.as === "waypoint") !== (placement.time !== undefined))
    throw new InputError(
      ["A waypoint"],
      "needs a time, and a time can be given only for a waypoint",
      "Give both, as in --as waypoint --time 0.5",
    );
  const whole = contents.kind === "problem" && !placement.into && !placement.as;
  const placed = whole ? contents.problem : revalidated(place(contents, placement, notes));
  const isFitted = contents.kind === "points" && partOf(contents, placement) === "source";
  const problem = placement.fit && !isFitted ? withFittedSource(placed, placement, notes) : placed;
  const bridge = solveChecked(problem);
  if (!whole && !given.isForModel) noteOddUnits(bridge, problem, contents, placement, notes);
  return { problem, notes: notes.lines() };
}

function assembleStandardised(contents: Contents, placement: Placing): Reading {
  if (contents.kind !== "points" || placement.into)
    throw new InputError(
      ["Standardising"],
      "works only when points are imported as a new problem",
      "Import this file without standardising",
    );
  const { points, scales, description } = standardised(contents);
  const { problem, notes } = assemble({ kind: "points", ...points }, { ...placement, standardise: false });
  return { problem: withFields(problem, { description, dataUnits: { scales } }), notes: [description, ...notes] };
}

function withFittedSource(problem: Problem, placement: Placing, notes: Notes): Problem {
  const { source } = problem;
  if (source.kind !== "samples") {
    notes.say("The source is not a list of points, so nothing was fitted to it.");
    return problem;
  }
  const components = fittedStarts(sliceOfRows(source.points), problem, placement, notes);
  return revalidated(setSource({ kind: "mixture", components })(problem));
}

const FEWEST_PER_DIMENSION = 3;

function fittedStarts(slice: Slice, problem: Problem, placement: Placing, notes: Notes): readonly Component[] {
  const dimension = dimensionOf(problem);
  const variance = entranceVarianceOf(problem);
  if (placement.components || slice.rows.length >= FEWEST_PER_DIMENSION * (dimension + 1))
    return fitted(slice, placement, notes);
  notes.say(
    `There are too few points to fit a mixture, so each point became a Gaussian of variance ${brief(variance)}.`,
  );
  const components = equalComponents(rowsOf(slice.x, dimension), scaledIdentityRows(dimension, variance));
  return components.map((component, n) => ({ ...component, weight: slice.weights?.[n] ?? component.weight }));
}

function fitted(slice: Slice, placement: Placing, notes: Notes): readonly Component[] {
  const fit = fitPoints(slice, placement);
  for (const note of fit.notes) notes.say(note);
  return fit.components;
}

export const partOf = ({ kind }: Pick<Contents, "kind">, { into, as }: Placement): Part =>
  as ?? (kind === "points" && into ? "source" : "target");

function place(contents: Contents, placement: Placing, notes: Notes): Problem {
  const { into, time = 0 } = placement;
  const as = partOf(contents, placement);
  const dimension = dimensionOfContents(contents);
  const base = into ?? freeBridge(dimension);
  if (dimensionOf(base) !== dimension) {
    const isTransposed = contents.kind === "points" && contents.slices[0].rows.length === dimensionOf(base);
    const other = contents.kind === "points" ? `. ${adviceOn(isTransposed ? "transpose" : "columns", placement)}` : "";
    throw new InputError(
      [],
      `is ${dimension}-D, but the problem that it is imported into is ${dimensionOf(base)}-D`,
      `Import the file as a new problem${other}`,
    );
  }
  const horizon = horizonOf(base.protocol);
  if (as === "waypoint" && !(time > 0 && time < horizon)) {
    const clock = placement.inLab && base.dataUnits?.time;
    const [given, from, to] = clock
      ? [time, 0, horizon].map((t) => dataTimeText(clock, t))
      : [brief(time), 0, `the horizon, ${brief(horizon)}`];
    throw new InputError(["The waypoint's time"], `is ${given}`, `Give a time strictly between ${from} and ${to}`);
  }
  if (!into && !placement.isForModel && !placement.omitsDescription)
    notes.say(
      `The file gives only the ${as}, so the problem is a free bridge (no stiffness) ${DEFAULT_ENDS_TEXT[as]}.`,
    );

  if (contents.kind === "mixture") return withMixture(base, as, time, contents.components, notes);
  if (contents.kind === "problem") {
    notes.say(`Only the ${as === "source" ? as : "target"} of the problem in this file was imported.`);
    const { problem } = contents;
    return as === "waypoint"
      ? withMixture(base, as, time, problem.target.components.map(withoutClass), notes)
      : { ...base, [as]: problem[as] };
  }

  const { points, notes: changes } = into ? inUnitsOf(into, contents) : { points: contents, notes: [] };
  for (const note of changes) notes.say(note);
  const named = withNames(base, points);
  const slice = sliceOf(points, contents, placement, notes);
  if (as === "target" && slice.classes) {
    const fit = fitClasses(slice, slice.classes, placement);
    for (const note of fit.notes) notes.say(note);
    return withMixture(named, as, time, fit.components, notes);
  }
  if (slice.classes) notes.say("Only a target can have classes, so the points of all classes were used together.");
  if (as !== "source") return withMixture(named, as, time, fitted(slice, placement, notes), notes);
  if (placement.fit) return withMixture(named, as, time, fittedStarts(slice, base, placement, notes), notes);
  const count = slice.rows.length;
  const fitThem = placement.inLab ? 'Tick "Fit a mixture"' : "Fit a mixture to them with --fit";
  if (count > LIMITS.atoms)
    throw new InputError(
      [],
      `has ${brief(count)} points, above the limit of ${brief(LIMITS.atoms)} starts`,
      `${fitThem}, or keep a random subset of the points`,
    );
  if (slice.weights)
    throw new InputError(
      [],
      "has weights, but the points of a source cannot be weighted",
      `${fitThem}, or leave the weights out`,
    );
  if (count < dimension && !into)
    notes.say(`There are fewer points than coordinates. ${adviceOn("transpose", placement)}.`);
  return setSource({ kind: "samples", points: rowsOf(slice.x, dimension) })(named);
}

function withoutClass(component: TargetComponent): Component {
  const copy = { ...component };
  delete copy.class;
  return copy;
}

function withMixture(base: Problem, as: Part, time: number, components: readonly Component[], notes: Notes): Problem {
  if (as === "target") return { ...base, target: { ...base.target, components } };
  if (as === "source") return setSource({ kind: "mixture", components })(base);
  const taken = base.waypoints.findIndex((waypoint) => waypoint.time === time);
  if (taken >= 0) notes.say(`The existing waypoint at ${timeTextOf(base, time)} was replaced.`);
  return (taken >= 0 ? changeWaypoint(taken, { components }) : addWaypoint(time, components))(base);
}

/** Copies the coordinate names from the imported points, unless the problem already has names. */
function withNames(base: Problem, { coordinates }: PointSets): Problem {
  return coordinates && !base.coordinates && !hasOwnField(base, "coordinates")
    ? withFields(base, { coordinates })
    : base;
}

/**
 * Chooses which points to import from a file with several times: those at the waypoint's time, or else those at the
 * last time. `given` holds the same points with the file's original times, which the note quotes.
 */
function sliceOf({ slices, isBatch }: PointSets, given: PointSets, placement: Placing, notes: Notes): Slice {
  if (slices.length === 1) return slices[0];
  const slice = slices.find(({ t }) => t === placement.time) ?? byTime(slices)[slices.length - 1];
  const isOneEach = slices.every(({ rows }) => rows.length === 1) && partOf({ kind: "points" }, placement) !== "source";
  if (isOneEach || (isBatch && slice.rows.length < 10)) {
    notes.say(
      `The times were ignored and all rows were imported, because few rows share the same time. ${adviceOn("columns", placement)}.`,
    );
    return pooled(slices);
  }
  const { t } = given.slices[slices.indexOf(slice)];
  notes.say(
    `The file has several times, and the import used only the ${counted(slice.rows.length, "point")} at ${given.epoch === undefined ? `t = ${t}` : timeTextIn(given, t)}. ${adviceOn("where", placement)}, or ${adviceOn("course", placement)}.`,
  );
  return slice;
}
