import type { LearningSettings } from "../../math/learning/settings.ts";
import type { Problem, Simulation } from "../problem.ts";

/** An edit is a pure function. All edits take a valid problem to a valid problem. */
export type Edit = (problem: Problem) => Problem;

export const rename =
  (name: string): Edit =>
  (problem) => ({ ...problem, name });

export const setDescription =
  (description: string): Edit =>
  (problem) => ({ ...problem, description });

export const setSimulation =
  (settings: Partial<Simulation>): Edit =>
  (problem) => ({ ...problem, simulation: { ...problem.simulation, ...settings } });

export const setLearning =
  (settings: Partial<LearningSettings>): Edit =>
  (problem) => ({ ...problem, learning: { ...problem.learning, ...settings } });
