/** Every term of the loss that depends on where the cloud goes, in the order in which they are shown. */

import type { Aim } from "../../objective.ts";
import type { AimTerm } from "./aim.ts";
import { branchingTerm } from "./branching.ts";
import { commitmentTerm } from "./commitment.ts";
import { effortTerm, potentialTerm } from "./costs.ts";
import { passTerm } from "./pass.ts";
import { clearanceTerm, corridorTerm, detourTerm, obstacleTerm } from "./route.ts";
import { varianceTerm } from "./variance.ts";

export const AIM_TERMS: Record<Aim["kind"], AimTerm> = {
  pass: passTerm,
  variance: varianceTerm,
  branching: branchingTerm,
  commitment: commitmentTerm,
};

export const LOSS_TERMS = [
  corridorTerm,
  obstacleTerm,
  clearanceTerm,
  detourTerm,
  effortTerm,
  potentialTerm,
  ...Object.values(AIM_TERMS),
];

export type LossTermName = (typeof LOSS_TERMS)[number]["name"];
