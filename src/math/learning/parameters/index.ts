/** The groups of parameters that the settings ask for. */

import type { AimedProblem } from "../../objective.ts";
import type { LearningSettings } from "../settings.ts";
import { freeDrift, freeGuides, freeNoise, freeStiffness, stiffnessByBlock } from "./free.ts";
import type { ParameterGroup } from "./group.ts";
import { paperGroups } from "./paper.ts";

const SETS: Record<LearningSettings["parameters"], typeof groupsOf> = {
  paper({ protocol, objective }, settings) {
    if (!objective.corridor) throw new RangeError("The paper's parameters need a corridor to be measured from.");
    return paperGroups(protocol, objective.corridor, objective.plane, settings);
  },
  free: (problem, settings) => [freeGuides(problem, settings), freeStiffness(problem, settings)],
  guides: (problem, settings) => [freeGuides(problem, settings)],
  blocks: (problem, settings) => [freeGuides(problem, settings), stiffnessByBlock(problem, settings)],
};

export function groupsOf(problem: AimedProblem, settings: LearningSettings): ParameterGroup[] {
  return [
    ...SETS[settings.parameters](problem, settings),
    ...(settings.learnSigma ? [freeDrift(problem, settings)] : []),
    ...(settings.learnKappa ? [freeNoise(problem, settings)] : []),
  ];
}
