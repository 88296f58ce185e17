import { scaledIdentityRows, sum, type Vector } from "../../math/linalg/vector.ts";
import { horizonOf, type Block, type Protocol, type Waypoint } from "../../math/model.ts";
import {
  DEFAULT_OBSTACLE_WEIGHT,
  type Aim,
  type CoordinatePlane,
  type Corridor,
  type Objective,
} from "../../math/objective.ts";
import { decodeProblem, encodeProblem, hasOwnField } from "../decode.ts";
import { brief, counted, InputError, listed, quoted, type Path } from "../input-error.ts";
import { checkMarginalSize, checkProtocolSize } from "../limits.ts";
import { FORMAT, type Problem, type ProblemFile } from "../problem.ts";
import { NEWEST_VERSION, VERSIONS } from "../versions.ts";
import { noteUnknown } from "./conform.ts";
import { fieldNamed, isFields, type Fields } from "./fields.ts";
import { covarianceFault, stiffnessFault } from "./matrix-rules.ts";
import { Notes } from "./notes.ts";
import { NumberReader } from "./number-reader.ts";
import { schemaFor, type GivenFile } from "./schema.ts";
import { refuseNewer, validate } from "./validate.ts";
import { inNewestVersion, refuseLaterValues, versionOfField } from "./version-rules.ts";

/** Validates, repairs and decodes a parsed problem. Every problem from a file, a link or the library comes through here. */
export function parseProblem(value: unknown, notes: Notes): Problem {
  checkHeader(value);
  const version = VERSIONS.find((entry) => entry.version === Number(fieldNamed(value, "version")))?.version;
  if (version) refuseLaterValues(value, version);
  // An unknown version is validated as version 1, so that the validator reports the bad version number.
  const file = inNewestVersion(validate(schemaFor(version ?? 1), value, notes, [], noteUnknownField));
  const dimension = commonestLength([
    ...file.protocol.intervals.map(({ nu }) => nu),
    ...file.target.components.map(({ mean }) => mean),
    ...firstStarts(file),
  ]);
  checkMarginalSize(file.source, file.target.components.length, dimension);

  checkProtocolSize(file.protocol.intervals.length, dimension);

  const numbers = new NumberReader(dimension, notes);
  const { objective, waypoints } = file;
  if (file.blocks) checkBlocks(file.blocks, dimension);
  const protocol = parseProtocol(file.protocol, numbers, dimension);
  const problem = decodeProblem({
    ...(file as Omit<ProblemFile, "protocol" | "source" | "target">),
    ...(waypoints && { waypoints: parseWaypoints(waypoints, numbers, horizonOf(protocol)) }),
    protocol,
    source: parseSource(file.source, numbers),
    target: { ...file.target, components: numbers.components(file.target.components, ["target", "components"]) },
    ...(objective && { objective: parseObjective(objective, numbers, dimension, horizonOf(file.protocol)) }),
  });
  problem.objective.aims.forEach((aim, n) => checkAim(aim, ["objective", "aims", n], problem, numbers));
  if (hasOwnField(problem, "coordinates"))
    noteUnknown(["coordinates"], notes, `to label the axes, give a list of ${counted(dimension, "name")}`);
  if (hasOwnField(problem, "dataUnits")) noteUnknown(["dataUnits"], notes);
  return problem;
}

/** Validates a problem that was put together from imported parts. */
export const revalidated = (problem: Problem): Problem => parseProblem(encodeProblem(problem), new Notes());

function noteUnknownField(path: Path, notes: Notes): void {
  // Whether `coordinates` and `dataUnits` are usable depends on the dimension, so `parseProblem` adds their notes after
  // decoding.
  if (path.length === 1 && (path[0] === "coordinates" || path[0] === "dataUnits")) return;
  const version = versionOfField(path);
  noteUnknown(path, notes, version > 1 ? `to use them, set "version" to ${version}` : undefined);
}

function checkHeader(value: unknown): asserts value is Fields {
  if (!isFields(value) || fieldNamed(value, "format") === undefined) {
    throw new InputError(
      ["format"],
      "is missing, so this is not a Bridge Lab problem file",
      `Begin the file with "format": "${FORMAT}" and "version": 1, or "version": 2 if it has a coupling, waypoints or aims`,
    );
  }
  refuseNewer(value, NEWEST_VERSION, "files");
}

function firstStarts({ source }: GivenFile): Vector[] {
  if (source.kind === "noised") return [];
  if (source.kind === "point") return [source.position];
  return [source.kind === "samples" ? source.points[0] : source.components[0].mean];
}

/**
 * The most common length among the vectors. Taking it as the dimension makes an error name the one wrong vector, and
 * not all the correct ones.
 */
function commonestLength(vectors: readonly Vector[]): number {
  const votes = (length: number): number => vectors.filter((vector) => vector.length === length).length;
  return vectors.map(({ length }) => length).reduce((best, length) => (votes(length) > votes(best) ? length : best));
}

function checkRisesFromZero(times: Vector, pathOf: (index: number) => Path): void {
  if (times[0] !== 0) throw new InputError(pathOf(0), `is ${brief(times[0])}`, "Start the times at 0");
  const late = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (late < 0) return;
  const cause = `is ${brief(times[late])}, which does not come after ${brief(times[late - 1])}`;
  throw new InputError(pathOf(late), cause, "List the times in increasing order, with no repeats");
}

function parseProtocol(protocol: GivenFile["protocol"], numbers: NumberReader, dimension: number): Protocol {
  const { breaks, intervals } = protocol;
  checkRisesFromZero(breaks, (index) => ["protocol", "breaks", index]);
  if (breaks.length !== intervals.length + 1) {
    const cause = `has ${breaks.length} times for ${counted(intervals.length, "interval")}`;
    throw new InputError(
      ["protocol", "breaks"],
      cause,
      `Give ${brief(intervals.length + 1)} times: 0, and then the end of each interval`,
    );
  }
  return {
    ...protocol,
    intervals: intervals.map((interval, k) => {
      const path = ["protocol", "intervals", k];
      return {
        ...interval,
        beta: numbers.symmetric(interval.beta, stiffnessFault, [...path, "beta"]),
        nu: numbers.vector(interval.nu, [...path, "nu"]),
        sigma: numbers.matrix(interval.sigma ?? scaledIdentityRows(dimension, 0), [...path, "sigma"]),
        kappa: numbers.noise(interval.kappa ?? 1, [...path, "kappa"]),
      };
    }),
  };
}

function parseSource(source: GivenFile["source"], numbers: NumberReader): Problem["source"] {
  switch (source.kind) {
    case "point":
      return { ...source, position: numbers.vector(source.position, ["source", "position"]) };
    case "samples": {
      const { drawnFrom, ...rest } = source;
      const path = ["source", "drawnFrom", "components"];
      return {
        ...rest,
        points: source.points.map((point, i) => numbers.vector(point, ["source", "points", i])),
        ...(drawnFrom && { drawnFrom: { ...drawnFrom, components: numbers.components(drawnFrom.components, path) } }),
      };
    }
    case "noised":
      return source;
    case "mixture":
      return { ...source, components: numbers.components(source.components, ["source", "components"]) };
  }
}

function checkInteriorTime(time: number, horizon: number, path: Path): void {
  if (time <= 0 || time >= horizon)
    throw new InputError(
      path,
      `is ${brief(time)}`,
      `Give a time strictly between 0 and the horizon, ${brief(horizon)}`,
    );
}

function parseWaypoints(
  waypoints: NonNullable<GivenFile["waypoints"]>,
  numbers: NumberReader,
  horizon: number,
): Waypoint[] {
  const times = waypoints.map(({ time }) => time);
  times.forEach((time, n) => checkInteriorTime(time, horizon, ["waypoints", n, "time"]));
  checkRisesFromZero([0, ...times], (index) => ["waypoints", index - 1, "time"]);
  return waypoints.map((waypoint, n) => ({
    ...waypoint,
    components: numbers.components(waypoint.components, ["waypoints", n, "components"]),
  }));
}

function parseObjective(
  { obstacles, ...rest }: NonNullable<GivenFile["objective"]>,
  numbers: NumberReader,
  dimension: number,
  horizon: number,
): Partial<Objective> {
  if (rest.plane) checkPlane(rest.plane, dimension);
  if (dimension < 2 && (rest.corridor || obstacles?.length)) {
    const path = ["objective", rest.corridor ? "corridor" : "obstacles"];
    throw new InputError(
      path,
      `needs at least two dimensions, but the problem's dimension is ${dimension}`,
      "Remove this field",
    );
  }
  if (rest.corridor) checkCorridor(rest.corridor, horizon);
  const restored = obstacles?.map((obstacle, i) => ({
    ...obstacle,
    weight: obstacle.weight ?? weightInPlaceOfRisk(obstacle.risk, i),
    covariance: numbers
      .inPlane()
      .symmetric(obstacle.covariance, covarianceFault, ["objective", "obstacles", i, "covariance"]),
  }));
  return { ...rest, ...(restored && { obstacles: restored }) };
}

/**
 * The weight for an obstacle that gives none, which is allowed only if the obstacle has a risk. The default weight
 * takes effect only if the user later removes the risk in the lab.
 */
function weightInPlaceOfRisk(risk: number | undefined, index: number): number {
  if (risk !== undefined) return DEFAULT_OBSTACLE_WEIGHT;
  const remedy =
    'Write a number. Or, in version 3, limit the share of paths that enter the obstacle, as in "risk": 0.05';
  throw new InputError(["objective", "obstacles", index, "weight"], "is missing", remedy);
}

function checkPlane([first, second]: CoordinatePlane, dimension: number): void {
  if (first !== second && Math.max(first, second) < dimension) return;
  const remedy = dimension < 2 ? "Remove this field" : `Name two different coordinates from 0 to ${dimension - 1}`;
  throw new InputError(
    ["objective", "plane"],
    `is [${first}, ${second}], in a problem of dimension ${dimension}`,
    remedy,
  );
}

function checkAim(aim: Aim, path: Path, { protocol, blocks }: Problem, numbers: NumberReader): void {
  checkInteriorTime(aim.time, horizonOf(protocol), [...path, "time"]);
  if (aim.kind === "pass") numbers.vector(aim.position, [...path, "position"]);
  const block = aim.kind === "variance" || aim.kind === "branching" ? aim.block : undefined;
  if (block === undefined || blocks.some(({ name }) => name === block)) return;
  const names = listed(
    blocks.map(({ name }) => quoted(name)),
    "or",
  );
  const remedy = `${blocks.length > 0 ? `Write ${names}` : "Define it under blocks"}, or leave it out to mean all coordinates`;
  throw new InputError([...path, "block"], `is ${quoted(block)}, which is not a block of this problem`, remedy);
}

function checkCorridor({ knots }: Corridor, horizon: number): void {
  const path = ["objective", "corridor"];
  const times = knots.map(({ time }) => time);
  checkRisesFromZero(times, (index) => [...path, "knots", index, "time"]);
  const last = times.length - 1;
  if (Math.abs(times[last] - horizon) > 1e-6 * horizon) {
    throw new InputError(
      [...path, "knots", last, "time"],
      `is ${brief(times[last])}`,
      `Set the last knot's time to the horizon, ${brief(horizon)}`,
    );
  }
}

function checkBlocks(blocks: readonly Block[], dimension: number): void {
  const covered = sum(blocks.map(({ size }) => size));
  if (covered > dimension) {
    throw new InputError(
      ["blocks"],
      `covers ${covered} coordinates, but the problem has ${dimension}`,
      "Reduce the sizes of the blocks",
    );
  }
  const repeat = blocks.findIndex(({ name }, i) => blocks.findIndex((block) => block.name === name) < i);
  if (repeat >= 0)
    throw new InputError(["blocks", repeat, "name"], "repeats an earlier name", "Give each block a different name");
}
