/**
 * The library's entry point, for Node and browsers. Every exported name must keep working in later releases, so export
 * few.
 */

import { unpack } from "./formats/import/interpret.ts";
import type { Input } from "./formats/import/reader.ts";
import {
  checkInput,
  checkProblem,
  checkReadOptions,
  checkSettings,
  checkSimulateOptions,
} from "./formats/library-arguments.ts";
import { checkProbe } from "./formats/probes.ts";
import * as file from "./formats/problem-file.ts";
import { isSoftware, SOFTWARE_NOTE } from "./gpu/device.ts";
import {
  published,
  solutionOf,
  solve,
  type Bridge,
  type Noise,
  type Problem,
  type Solution,
} from "./library/bridge.ts";
import { evaluate as evaluateSolved, type Evaluation } from "./math/bridge/evaluate.ts";
import type { StepTable } from "./math/particles/step-table.ts";
import type { Losses } from "./math/learning/loss.ts";
import type { LearningSettings } from "./math/learning/settings.ts";
import { dataTimeOf, withDataTime } from "./problem/data-clock.ts";
import { setLearning } from "./problem/edits/edit.ts";
import { InputError } from "./problem/input-error.ts";
import { learnerFor, startingNotes, unusedSettingNotes } from "./problem/learning.ts";
import { DEFAULT_SIMULATION, type Simulation } from "./problem/problem.ts";
import { checkSimulation, type SimulationPart } from "./problem/simulate.ts";
import { stepTableFor } from "./problem/step-table.ts";
import { notesAfterLearning } from "./problem/verdicts.ts";
import { simulationEvents } from "./simulation/events.ts";
import { gpuSimulationEvents } from "./simulation/gpu-events.ts";

export { grade, report, type Graded, type GradeOptions, type Report, type Submission } from "./library/assess.ts";
export { InputError, solve };
export type { Bridge, Evaluation, LearningSettings, Losses, Noise, Problem };

export interface ReadOptions extends Omit<file.ReadOptions, "into"> {
  /**
   * An existing problem to put the imported data into. Without one, the data joins a new bridge that has no guide
   * points.
   */
  readonly into?: Problem<Noise>;
}

export interface Reading {
  readonly problem: Problem;
  /** Sentences that list each assumption, each repair and each unknown field. */
  readonly notes: readonly string[];
}

type Numbers = readonly number[] | Float64Array | Float32Array;

export interface SimulateOptions extends Partial<Simulation> {
  /**
   * The times at which to return the particles. The default is the horizon alone. The other options default to "euler",
   * 600 steps, 1,024 particles, seed 0 and a stochasticity of 1.
   */
  readonly times?: Numbers;
  /**
   * The number of the first particle, 0 by default. Simulating consecutive ranges of particles gives the same paths as
   * one simulation of them all.
   */
  readonly firstParticle?: number;
}

export interface Paths {
  readonly t: number[];
  /**
   * The times `t` in the data's own units, as numbers or ISO 8601 dates. Present only if the problem was fitted to data
   * with times.
   */
  readonly dataTime?: (number | string)[];
  /**
   * The number of steps from 0 to the horizon. Every interval and leg takes at least one step, so this may exceed the
   * number asked for.
   */
  readonly steps?: number;
  /** Per time, a flat list with one row of coordinates per particle. */
  readonly x: Float64Array[];
  /** Warnings, such as that the steps are too coarse for this problem. */
  readonly notes: string[];
}

export interface Learned {
  /** The problem that was given, with the best protocol that was found. */
  readonly problem: Problem;
  /** The losses at the start and after each step. */
  readonly history: Losses[];
  /**
   * Sentences that name any setting that had no effect, any starting value that was moved inside the bounds, and any
   * aim that is not met, with the reason.
   */
  readonly notes: string[];
}

function read(input: Input, options: ReadOptions): Reading {
  const { problem, notes } = file.readProblem(input, checkReadOptions(options));
  return { problem: published(problem), notes };
}

/** Reads a problem file, or any mixture or points that Bridge Lab can import, from the file's text or bytes. */
export function readProblem(input: string | Uint8Array | ArrayBuffer, options: ReadOptions = {}): Reading {
  return read(checkInput(input), options);
}

/** Like `readProblem`, but also reads `.xlsx` files. The reader for those is loaded on demand. */
export async function readProblemAsync(
  input: string | Uint8Array | ArrayBuffer,
  options: ReadOptions = {},
): Promise<Reading> {
  return read(await unpack(checkInput(input)), options);
}

/**
 * Returns the text of the problem file. No digit is lost, so reading that text and writing it again gives the same
 * bytes.
 */
export function writeProblem(problem: Problem<Noise>): string {
  return file.writeProblem(checkProblem(problem));
}

/** The exact marginal at time `t`, and every field at each of the points. */
export function evaluate(
  bridge: Bridge,
  t: number,
  points: readonly Numbers[] = [],
): Evaluation & { readonly dataTime?: number | string } {
  const { solved, problem } = solutionOf(bridge);
  const probe = checkProbe({ t, points }, solved, []);
  return { ...evaluateSolved(solved, probe.t, probe.points), ...withDataTime(problem.dataUnits?.time, probe.t) };
}

/** Checks the options, and gives all of the result except the particles. */
function prepare(
  { solved, problem }: Solution,
  options: SimulateOptions,
): { table: StepTable; settings: SimulationPart; paths: Omit<Paths, "x"> } {
  const { times = [solved.horizon], ...settings } = { ...DEFAULT_SIMULATION, ...checkSimulateOptions(options) };
  const notes = checkSimulation(solved, settings, times);
  const table = stepTableFor(solved, settings);
  const clock = problem.dataUnits?.time;
  const dataTime = clock && { dataTime: times.map((time) => dataTimeOf(clock, time)) };
  return { table, settings, paths: { t: times, notes, steps: table.steps, ...dataTime } };
}

/**
 * Simulates particles in float64, and returns them at the given times. A seed gives the same paths as in the lab and on
 * the command line.
 */
export function simulate(bridge: Bridge, options: SimulateOptions = {}): Paths {
  const { table, settings, paths } = prepare(solutionOf(bridge), options);
  const events = [...simulationEvents(table, settings, paths.t)];
  return { ...paths, x: events.flatMap((event) => ("positions" in event ? [event.positions] : [])) };
}

/** A `GPUDevice`, from a browser or from the package `webgpu`. It is described loosely so that the types need no other package. */
export interface GpuDevice {
  readonly queue: object;
  createBuffer(descriptor: never): unknown;
}

/**
 * Like `simulate`, with the same random numbers, but computed in float32 on a GPU. The device stays open for further
 * use.
 */
export async function simulateOnGpu(device: GpuDevice, bridge: Bridge, options: SimulateOptions = {}): Promise<Paths> {
  if (typeof device?.createBuffer !== "function")
    throw new InputError(
      ["The first argument"],
      "is not a GPUDevice",
      "Call simulateOnGpu(await adapter.requestDevice(), bridge, options)",
    );
  const { table, settings, paths } = prepare(solutionOf(bridge, "The second argument"), options);
  const { dimension } = table.bridge;
  const x = paths.t.map(() => new Float64Array(settings.particles * dimension));
  for await (const event of gpuSimulationEvents(device as GPUDevice, table, settings, paths.t))
    if ("positions" in event) x[event.timeIndex].set(event.positions, event.particlesBefore * dimension);
  return { ...paths, x, notes: isSoftware(device as GPUDevice) ? [...paths.notes, SOFTWARE_NOTE] : paths.notes };
}

/** Learns a protocol for a problem's corridor, obstacles, aims and costs. `settings` override the problem's `learning` field. */
export function learn(problem: Problem<Noise>, settings: Partial<LearningSettings> = {}): Learned {
  const valid = checkProblem(problem);
  const asked = checkSettings(settings);
  const configured = setLearning(asked)(valid);
  const { bestProtocol, history } = learnerFor(configured).finish();
  const notes = [
    ...unusedSettingNotes(configured, asked),
    ...startingNotes(configured),
    ...notesAfterLearning(configured, bestProtocol),
  ];
  return { problem: published({ ...valid, protocol: bestProtocol }), history, notes };
}
