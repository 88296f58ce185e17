/**
 * Chooses the process (the drift and noise) that the particles follow. Every simulation, on the CPU or the GPU, gets
 * its process from here.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Process } from "./field.ts";
import { weightOf, type Guidance } from "./guidance.ts";
import { guidedProcess } from "./guided.ts";
import { ownStartProcess } from "./own-start.ts";
import { summedProcess } from "./summed.ts";

/** The property of an integrator that affects which process is chosen. */
export interface ProcessChoice {
  /**
   * Whether each particle follows the control conditioned on its own start, when the problem allows that. Changing this
   * value would change the paths that a seed produces.
   */
  readonly prefersOwnStart: boolean;
}

/**
 * Whether each particle follows the control conditioned on its own start. That control exists only in the paper's model
 * (one leg, independent coupling) at a stochasticity of 1.
 */
export const followsOwnStart = (bridge: Bridge, { prefersOwnStart }: ProcessChoice, stochasticity: number): boolean =>
  prefersOwnStart && stochasticity === 1 && bridge.paperLeg !== undefined;

export function processFor(bridge: Bridge, choice: ProcessChoice, stochasticity: number, guidance?: Guidance): Process {
  if (guidance && weightOf(guidance) > 0) return guidedProcess(bridge, stochasticity, guidance);
  return followsOwnStart(bridge, choice, stochasticity)
    ? ownStartProcess(bridge)
    : summedProcess(bridge, stochasticity);
}
