import { create } from "zustand";
import type { StabilityWarning } from "../../../math/integrators/integrator.ts";
import type { Vector } from "../../../math/linalg/vector.ts";
import { isSame } from "../../../problem/problem.ts";
import type { Run } from "../../../render/frame.ts";
import type { Slot } from "./run.ts";

export interface StageStatus {
  /** The number of particles in the last frame. */
  readonly drawn: number;
  /** Whether the last frame was drawn during a gesture, when the stage may draw fewer particles. */
  readonly draft: boolean;
  readonly warning: StabilityWarning | null;
  /** The name of the method that moved the particles, for the status line. */
  readonly method: string | null;
  /** Why the problem cannot be shown. */
  readonly error: string | null;
  /** The progress of a long computation, from 0 to 1. */
  readonly progress: number | null;
  /** Whether the stage shows independent draws from the exact marginal instead of simulated particles. */
  readonly showsDraws: boolean;
}

export const IDLE_STATUS: StageStatus = {
  drawn: 0,
  draft: false,
  warning: null,
  method: null,
  error: null,
  progress: null,
  showsDraws: false,
};

interface Stages extends Record<Slot, StageStatus> {
  readonly started: boolean;
  /** For each slot, whether the user has cancelled the stage's long computation. */
  readonly stopped: Record<Slot, boolean>;
}

export const useStageStatus = create<Stages>(() => ({
  pinned: IDLE_STATUS,
  current: IDLE_STATUS,
  started: false,
  stopped: { pinned: false, current: false },
}));

export function setStopped(slot: Slot, value: boolean): void {
  const { stopped } = useStageStatus.getState();
  if (stopped[slot] !== value) useStageStatus.setState({ stopped: { ...stopped, [slot]: value } });
}

/** This is called every frame, so it updates the store only if the status has changed. */
export function reportStatus(slot: Slot, change: Partial<StageStatus>): void {
  const { started, [slot]: old } = useStageStatus.getState();
  const status = { ...old, ...change };
  if (!started || JSON.stringify(status) !== JSON.stringify(old))
    useStageStatus.setState({ [slot]: status, started: true });
}

export interface CloudSample {
  /** The `Opening.serial` of the document that the sample was taken from. */
  readonly opening: number;
  readonly run: Run;
  readonly time: number;
  /** The number of particles on the stage. `positions` may hold only the first of them. */
  readonly particles: number;
  readonly positions: Float64Array;
}

/** A copy of the stage's particles. The stage refreshes it periodically while a panel has requested samples. */
export const useCloudSample = create<{ wanted: boolean; sample: CloudSample | null }>(() => ({
  wanted: false,
  sample: null,
}));

/** Asks the stage to start reporting samples. Returns a function that withdraws the request. */
export function requestSamples(): () => void {
  useCloudSample.setState({ wanted: true });
  return () => useCloudSample.setState({ wanted: false, sample: null });
}

export const reportSample = (sample: CloudSample | null): void =>
  useCloudSample.setState(({ wanted }) => ({ sample: wanted ? sample : null }));

/** For each ending of one leg, the share of the stage's particles that are heading for that ending. */
export interface Tally {
  readonly leg: number;
  readonly shares: Vector;
}

/** The tally of each slot, or null while that slot shows no particles. */
export const useTallies = create<Record<Slot, Tally | null>>(() => ({ pinned: null, current: null }));

export function reportTallies(slot: Slot, tally: Tally | null): void {
  if (!isSame(tally, useTallies.getState()[slot])) useTallies.setState({ [slot]: tally });
}

/** The legend's height in pixels. The legend covers the top of the stage, so the tallies are placed below it. */
export const useLegendHeight = create<number>(() => 0);
export const reportLegendHeight = (height: number): void => useLegendHeight.setState(height);
