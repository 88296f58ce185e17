/**
 * Builds a time course. A mixture is fitted to the points at each time, and a bridge with the matched coupling passes
 * through all those mixtures.
 */

import type { Bridge } from "../../math/bridge/bridge.ts";
import { marginalAt } from "../../math/bridge/marginal.ts";
import { mixtureOf, momentsOf } from "../../math/bridge/mixture.ts";
import type { TimedPoints } from "../../math/checks/perfect-samples.ts";
import { subsetOf } from "../../math/fitting/cloud.ts";
import { halfEnergyDistances } from "../../math/fitting/energy-distance.ts";
import { rowsOf, scaledIdentityRows, smallest, squaredDistance } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { momentText, sinceOrigin } from "../../problem/data-clock.ts";
import { brief, counted, InputError, listed } from "../../problem/input-error.ts";
import { checkLegSize, LIMITS } from "../../problem/limits.ts";
import { problemOf } from "../../problem/presets/build.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { revalidated } from "../../problem/schema/parse-problem.ts";
import { solveChecked } from "../../problem/solve.ts";
import type { Reading } from "./assemble.ts";
import { adviceOn } from "./choices.ts";
import { checkFitSize, fitPoints, type FitSettings } from "./fit-points.ts";
import { byTime, cloudOf, sliceOfRows, timeTextIn, type PointSets, type Slice } from "./point-sets.ts";
import { standardised, unlikeUnitsOf, type Standardised } from "./standardise.ts";
import { parseMoment, timesInNames, unitFactor } from "./tables/times.ts";

export interface CourseSettings extends FitSettings {
  /** The noise κ. By default, κ times the horizon T is a tenth of the data's mean variance per coordinate. */
  readonly kappa?: number;
  /** A time, in the data's units, whose snapshot is not fitted. The bridge's prediction is then scored against it. */
  readonly holdOut?: number | string;
  /** Times whose points are not used at all, such as one that was mistyped. Like `holdOut`, each may be a date. */
  readonly leaveOut?: readonly (number | string)[];
}

/** How well the bridge predicts a held-out snapshot. Each distance is half the energy distance from its points. */
export interface HeldOutScore {
  readonly time: number;
  readonly predicted: number;
  /** As a baseline, the distances to the snapshots just before and just after the held-out time. */
  readonly neighbours: readonly { readonly time: number; readonly distance: number }[];
}

export interface TimeCourse extends Reading {
  /** A warning, present if the coordinates' scales differ so much that the bridge is misleading between snapshots. */
  readonly warning?: string;
  readonly heldOut?: HeldOutScore;
  /** An even subsample of each snapshot's points, for drawing. The times are on the bridge's clock. */
  readonly dots: readonly TimedPoints[];
}

type Snapshot = Slice & { readonly t: number };

const NOISE_SHARE = 0.1;

const UNLIKE_UNITS =
  "Some coordinates spread far more than others, but all get the same noise. Between the snapshots, the cloud will therefore be far too wide in the narrow coordinates.";
/** The most points to draw, in total over all the snapshots. */
const MAX_DOTS = 3000;
const PREDICTED_POINTS = 40_000;

export function fitTimeCourse(whole: PointSets, settings: CourseSettings & { inLab?: boolean } = {}): TimeCourse {
  const leftOut = (settings.leaveOut ?? []).map((time) =>
    indexOfTime(whole, whole.slices, time, "The time to leave out", "in the data"),
  );
  const given = { ...whole, slices: snapshotsOf(whole.slices.filter((_, n) => !leftOut.includes(n))) };
  const inner = given.slices.slice(1, -1);
  const held =
    settings.holdOut === undefined
      ? -1
      : 1 + indexOfTime(given, inner, settings.holdOut, "The held-out time", "between two others");
  const used = given.slices.filter((_, n) => n !== held);
  checkSizes(given, used, settings);
  // Standardise without the held-out snapshot, so that it cannot influence its own prediction.
  const {
    points = given,
    scales,
    description: scaling,
  }: Partial<Standardised> = settings.standardise ? standardised(given, used) : {};
  const { dimension, slices, coordinates, epoch, timeName = "t" } = points;
  const all = snapshotsOf(slices);
  const snapshots = all.filter((_, n) => n !== held);
  const textOf = (time: number): string => timeTextIn(given, time);
  const first = all[0].t;
  const notes = new Notes();
  if (scaling) notes.say(scaling);
  for (const { t, rows } of leftOut.map((n) => whole.slices[n]))
    notes.say(`The snapshot at ${timeTextIn(whole, t)}, with ${counted(rows.length, "point")}, was left out.`);
  const steps = snapshots.length + (held < 0 ? 0 : 1);
  const stops = snapshots.map((snapshot, n) => {
    const onProgress = (share: number): void => settings.onProgress?.((n + share) / steps);
    const fit = fitPoints(snapshot, { ...settings, onProgress }, `The snapshot at ${textOf(snapshot.t)}`);
    notes.say(`Time ${textOf(snapshot.t)} has ${counted(snapshot.rows.length, "point")}. ${fit.notes.join(" ")}`);
    return {
      time: sinceOrigin(snapshot.t, first),
      components: fit.components,
      count: snapshot.rows.length - fit.strays.length,
    };
  });

  for (let n = 1; n < stops.length; n++) stops[n].components = inOrderOf(stops[n - 1].components, stops[n].components);

  // Compute the data's variance from the fitted mixtures. They exclude outliers, so an outlier cannot inflate the
  // noise.
  const everything = stops.flatMap(({ components, count }) =>
    components.map((each): Component => ({ ...each, weight: each.weight * count })),
  );
  const { mean, covariance } = momentsOf(mixtureOf(everything));
  const { time: horizon, components: target } = stops[stops.length - 1];
  const { kappa = (NOISE_SHARE * covariance.trace()) / dimension / horizon } = settings;
  if (settings.kappa === undefined)
    notes.say(`The noise κ is ${brief(kappa)}, so that κ T is a tenth of the data's mean variance per coordinate.`);
  const warning =
    !settings.standardise && unlikeUnitsOf(given) ? `${UNLIKE_UNITS} ${adviceOn("standardise", settings)}.` : undefined;
  const shift = (first !== 0 || epoch !== undefined) && `The bridge's time 0 is the data's time ${textOf(first)}.`;
  if (shift) notes.say(shift);
  const description = [shift, held >= 0 && `The data's time ${textOf(all[held].t)} was held out.`, scaling]
    .filter(Boolean)
    .join(" ");
  const time =
    epoch === undefined ? { name: timeName, origin: first } : { name: timeName, origin: 0, date: textOf(first) };
  const dataUnits = { ...((shift || !/^(t|time)$/i.test(timeName)) && { time }), ...(scales && { scales }) };
  const zero = scaledIdentityRows(dimension, 0);
  const course = problemOf({
    protocol: { breaks: [0, horizon], intervals: [{ beta: zero, nu: mean.toList(), sigma: zero, kappa }] },
    source: { kind: "mixture", components: stops[0].components },
    target: { components: target },
    coupling: "matched",
    waypoints: stops.slice(1, -1).map(({ time, components }) => ({ time, components })),
    ...(coordinates && { coordinates }),
    ...(description && { description }),
    ...((dataUnits.time || scales) && { dataUnits }),
  });
  const problem = revalidated(course);
  const bridge = solveChecked(problem);
  return {
    problem,
    notes: notes.lines(),
    warning,
    dots: dotsOf(all, dimension),
    heldOut: held < 0 ? undefined : scoreOf(bridge, all, held, settings.seed ?? 0),
  };
}

/**
 * Reorders the later snapshot's components so that each has the same index as a nearby earlier component. Colours
 * follow the index, so a lineage then keeps its colour over time.
 */
function inOrderOf(earlier: readonly Component[], later: readonly Component[]): Component[] {
  const left = [...later];
  const matched = earlier.slice(0, later.length).flatMap(({ mean }) => {
    const distances = left.map((component) => squaredDistance(component.mean, mean));
    return left.splice(distances.indexOf(smallest(distances)), 1);
  });
  return [...matched, ...left];
}

function snapshotsOf(slices: readonly Slice[]): Snapshot[] {
  const snapshots = byTime(slices).filter((slice): slice is Snapshot => slice.t !== undefined);
  const most = LIMITS.waypoints + 2;
  if (snapshots.length >= 2 && snapshots.length <= most) return snapshots;
  const remedy =
    snapshots.length > most
      ? "Round the times, or keep some of them"
      : "Name the column of times with --time-column, or give one file per time";
  throw new InputError(
    ["A time course"],
    `needs from 2 to ${most} times, but the data has ${brief(snapshots.length)}`,
    remedy,
  );
}

const dotsOf = (snapshots: readonly Snapshot[], dimension: number): TimedPoints[] =>
  snapshots.map((snapshot) => ({
    time: sinceOrigin(snapshot.t, snapshots[0].t),
    points: rowsOf(subsetOf(cloudOf(snapshot), Math.ceil(MAX_DOTS / snapshots.length), 0).points, dimension),
  }));

function indexOfTime(
  points: PointSets,
  among: readonly Slice[],
  time: number | string,
  subject: string,
  where: string,
): number {
  const date = momentText(parseMoment(String(time)));
  const number =
    typeof time === "string" ? (timesInNames([time])?.times[0] ?? NaN) * unitFactor(time, points.timeName) : time;
  // Also compare in float32, because a time that was stored as float32 differs slightly from the typed value.
  const index = among.findIndex(({ t }) => t === number || t === Math.fround(number) || timeTextIn(points, t) === date);
  if (index >= 0) return index;
  const choices = among.map(({ t }) => (points.epoch === undefined ? String(t) : timeTextIn(points, t)));
  const remedy = among.length > 0 ? `Choose ${listed(choices, "or")}` : "Give at least three times";
  throw new InputError([subject], `is ${time}, which is not a snapshot ${where}`, remedy);
}

/** Checks the size limits before fitting starts, because fitting can take minutes. */
function checkSizes(points: PointSets, snapshots: readonly Slice[], settings: FitSettings & { inLab?: boolean }): void {
  const { components = 1 } = settings;
  checkLegSize(components, components, points.dimension, ["A time course"]);
  for (const slice of snapshots) {
    const time = timeTextIn(points, slice.t);
    const typed = points.epoch === undefined ? slice.t : JSON.stringify(time);
    checkFitSize(
      slice,
      settings,
      `The snapshot at ${time}`,
      `. ${adviceOn("leaveOut", settings)}${settings.inLab ? "" : ` ${typed}`}`,
    );
  }
}

function scoreOf(bridge: Bridge, snapshots: readonly Snapshot[], held: number, seed: number): HeldOutScore {
  const { t: time } = snapshots[held];
  const beside = [snapshots[held - 1], snapshots[held + 1]];
  const prediction = sampleMixture(marginalAt(bridge, sinceOrigin(time, snapshots[0].t)), PREDICTED_POINTS, seed);
  const others = [sliceOfRows(prediction), ...beside];
  const [predicted, ...distances] = halfEnergyDistances(cloudOf(snapshots[held]), others.map(cloudOf));
  return { time, predicted, neighbours: beside.map(({ t }, n) => ({ time: t, distance: distances[n] })) };
}

export function scoreText({ time, predicted, neighbours }: HeldOutScore, points: PointSets): string {
  const others = neighbours.map(
    ({ time: t, distance }) => `${brief(distance)} to the snapshot at ${timeTextIn(points, t)}`,
  );
  return `Time ${timeTextIn(points, time)} was held out. Half the energy distance from its points is ${brief(predicted)} to the prediction, ${listed(others)}.`;
}

/** All that the command line and Python say about a fitted time course: its notes, its held-out score and its warning. */
export const allNotesOn = ({ notes, heldOut, warning }: TimeCourse, points: PointSets): string[] => [
  ...notes,
  ...(heldOut ? [scoreText(heldOut, points)] : []),
  ...(warning ? [warning] : []),
];
