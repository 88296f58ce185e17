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
  /** The problem that keeps all that the import does not replace. Without one, the rest is a free bridge. */
  readonly into?: Problem;
  /** By default a mixture is the target, and points are the source if there is a problem to put them into. */
  readonly as?: Part;
  /** Of a waypoint. */
  readonly time?: number;
  /** Makes a source of points the mixture that is fitted to them. */
  readonly fit?: boolean;
}

type Placing = Placement & Pick<Request, "inLab" | "fileName" | "isForModel" | "omitsDescription">;

export interface Reading {
  readonly problem: Problem;
  /** Every repair that was made, and every field that is not known. */
  readonly notes: readonly string[];
}

const FREE_ENDS = {
  target: "from the origin",
  source: "to a standard Gaussian",
  waypoint: "from the origin to a standard Gaussian",
};

/** From the origin to a standard Gaussian, in unit time. */
function freeBridge(dimension: number): Problem {
  return problemOf({
    protocol: evenProtocol(1, () => ({ nu: zeros(dimension) })),
    source: { kind: "point", position: zeros(dimension) },
    target: { components: equalComponents([zeros(dimension)], scaledIdentityRows(dimension, 1)) },
  });
}

/** Makes a whole, solvable problem out of what was read. */
export function assemble(contents: Contents, given: Placing = {}): Reading {
  if (given.standardise) return assembleStandardised(contents, given);
  const notes = new Notes();
  const fileTime = given.into && ownTimeOf(given.into, contents, given.fileName);
  const ownTime = given.as === "waypoint" ? fileTime : undefined;
  const placement = { ...given, time: given.time ?? ownTime };
  if (given.into && !given.as && fileTime)
    notes.say(
      `The points replace the source, though the file is for ${timeTextOf(given.into, fileTime)}. To pass through them then, add --as waypoint.`,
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
      "needs a time, and nothing else takes one",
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
    throw new InputError(["Standardising"], "is only for points that become a problem of their own", "Leave it out");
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
  notes.say(`So few points cannot be fitted. Each became a Gaussian of variance ${brief(variance)}.`);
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
      `is ${dimension}-D, but the problem that it should join is ${dimensionOf(base)}-D`,
      `Import it as a problem of its own${other}`,
    );
  }
  const horizon = horizonOf(base.protocol);
  if (as === "waypoint" && !(time > 0 && time < horizon)) {
    const clock = placement.inLab && base.dataUnits?.time;
    const [given, from, to] = clock
      ? [time, 0, horizon].map((t) => dataTimeText(clock, t))
      : [brief(time), 0, `the horizon, ${brief(horizon)}`];
    throw new InputError(["The waypoint's time"], `is ${given}`, `Give one strictly between ${from} and ${to}`);
  }
  if (!into && !placement.isForModel && !placement.omitsDescription)
    notes.say(`The rest is a free bridge ${FREE_ENDS[as]}.`);

  if (contents.kind === "mixture") return withMixture(base, as, time, contents.components, notes);
  if (contents.kind === "problem") {
    notes.say(`Took only the ${as === "source" ? as : "target"} of this problem.`);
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
  if (slice.classes) notes.say("Only a target has classes, so the classes were pooled.");
  if (as !== "source") return withMixture(named, as, time, fitted(slice, placement, notes), notes);
  if (placement.fit) return withMixture(named, as, time, fittedStarts(slice, base, placement, notes), notes);
  const count = slice.rows.length;
  const fitThem = placement.inLab ? 'Tick "Fit a mixture"' : "Fit a mixture to them with --fit";
  if (count > LIMITS.atoms)
    throw new InputError(
      [],
      `has ${brief(count)} points, above the limit of ${brief(LIMITS.atoms)} starts`,
      `${fitThem}, or keep a random part of them`,
    );
  if (slice.weights)
    throw new InputError(
      [],
      "has weights, and the points of a source all count equally",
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
  if (taken >= 0) notes.say(`Replaced the waypoint at ${timeTextOf(base, time)}.`);
  return (taken >= 0 ? changeWaypoint(taken, { components }) : addWaypoint(time, components))(base);
}

/** A problem keeps the names that it has. */
function withNames(base: Problem, { coordinates }: PointSets): Problem {
  return coordinates && !base.coordinates && !hasOwnField(base, "coordinates")
    ? withFields(base, { coordinates })
    : base;
}

/** Of several times, a waypoint's own or else the greatest. `given` has the same points, with the times that the file has. */
function sliceOf({ slices, isBatch }: PointSets, given: PointSets, placement: Placing, notes: Notes): Slice {
  if (slices.length === 1) return slices[0];
  const slice = slices.find(({ t }) => t === placement.time) ?? byTime(slices)[slices.length - 1];
  const isOneEach = slices.every(({ rows }) => rows.length === 1) && partOf({ kind: "points" }, placement) !== "source";
  if (isOneEach || (isBatch && slice.rows.length < 10)) {
    notes.say(
      `Left out the time and took all the rows, since they do not share a few times. ${adviceOn("columns", placement)}.`,
    );
    return pooled(slices);
  }
  const { t } = given.slices[slices.indexOf(slice)];
  notes.say(
    `Took the ${counted(slice.rows.length, "point")} at ${given.epoch === undefined ? `t = ${t}` : timeTextIn(given, t)}. ${adviceOn("where", placement)}, and ${adviceOn("course", placement)}.`,
  );
  return slice;
}
