/**
 * What the terms of the loss have in common. Each is a weighted sum over times, written on matrices alone, so its
 * gradient comes from the tape and needs no code. The penalties on the parameters themselves belong to their groups.
 *
 * Paper: J_path in section 5.
 */

import type { Bridge } from "../../bridge/bridge.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import type { AimedProblem } from "../../objective.ts";
import type { LearningSettings } from "../settings.ts";
import type { Avoidance } from "./clearance.ts";
import type { TimePanels } from "./time-panels.ts";

export interface LossTerm<Name extends string = string> {
  /** Its field in `Losses`, and so in the history that learning returns. */
  readonly name: Name;
  /** One for each obstacle or aim, for instance. There are none if the problem lacks this term. */
  partsOf(context: TermContext): LossPart[];
}

export interface TermContext {
  readonly problem: AimedProblem;
  readonly settings: LearningSettings;
  /** The one quadrature in time, so that all integrals share their instants. */
  readonly panels: TimePanels;
  /** Without it, an obstacle that states a risk has its first margin, and a detour costs nothing. */
  readonly avoidance?: Avoidance;
}

/** The loss gains `weight` times the sum over the samples. */
export interface LossPart {
  /** Its name on screen. */
  readonly label: string;
  readonly weight: number;
  readonly sampler: Sampler;
}

/** Gives samples that suit a bridge. It is asked again as the protocol changes, and gives the same list while it can. */
export type Sampler = (bridge: Bridge) => readonly TimeSample[];

export const fixedSampler =
  (samples: readonly TimeSample[]): Sampler =>
  () =>
    samples;
