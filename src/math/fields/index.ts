/** Chooses what the particles follow. Every simulation, on either back end, gets its process from here. */

import type { Bridge } from "../bridge/bridge.ts";
import type { Process } from "./field.ts";
import { weightOf, type Guidance } from "./guidance.ts";
import { guidedProcess } from "./guided.ts";
import { ownStartProcess } from "./own-start.ts";
import { summedProcess } from "./summed.ts";

/** The part of an integrator that has a say in the choice. */
export interface ProcessChoice {
  /** Whether its particles follow the control of their own start where they can. A seed's paths depend on this. */
  readonly prefersOwnStart: boolean;
}

/** Only in the paper's model, and with the paper's noise, has each start a control of its own. */
export const followsOwnStart = (bridge: Bridge, { prefersOwnStart }: ProcessChoice, stochasticity: number): boolean =>
  prefersOwnStart && stochasticity === 1 && bridge.paperLeg !== undefined;

export function processFor(bridge: Bridge, choice: ProcessChoice, stochasticity: number, guidance?: Guidance): Process {
  if (guidance && weightOf(guidance) > 0) return guidedProcess(bridge, stochasticity, guidance);
  return followsOwnStart(bridge, choice, stochasticity)
    ? ownStartProcess(bridge)
    : summedProcess(bridge, stochasticity);
}
