/**
 * What the terms of the loss have in common. Each term is a weighted sum over times. It uses only `Matrix` operations,
 * so the tape computes its gradient automatically. Penalties on the parameters themselves are not terms, and belong to
 * the parameter groups.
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
  /** The term's field in `Losses`, and so in the history that learning returns. */
  readonly name: Name;
  /**
   * Returns the term's parts, such as one per obstacle or aim. The list is empty if the problem does not have this
   * term.
   */
  partsOf(context: TermContext): LossPart[];
}

export interface TermContext {
  readonly problem: AimedProblem;
  readonly settings: LearningSettings;
  /** The quadrature in time. All integrals use the same one, so that the bridge is evaluated only once at each time. */
  readonly panels: TimePanels;
  /**
   * If this is absent, each obstacle with a risk limit uses `firstMarginFor` as its margin, and a detour costs nothing.
   */
  readonly avoidance?: Avoidance;
}

/** One part of a loss term. It adds `weight` times the weighted sum of its samples to the loss. */
export interface LossPart {
  /** The part's name on screen. */
  readonly label: string;
  readonly weight: number;
  readonly sampler: Sampler;
}

/**
 * Returns time samples that suit a bridge. It is called again as the protocol changes, and returns the identical list
 * for as long as that list is still accurate enough.
 */
export type Sampler = (bridge: Bridge) => readonly TimeSample[];

export const fixedSampler =
  (samples: readonly TimeSample[]): Sampler =>
  () =>
    samples;
