import type { LearningSettings } from "../../math/learning/settings.ts";
import type { Coupling } from "../../math/model.ts";
import type { Problem, Simulation } from "../problem.ts";
import { withLowestVersion, withNewestVersion } from "../versions.ts";

/** An edit is a pure function. All edits take a valid problem to a valid problem. */
export type Edit = (problem: Problem) => Problem;

/** For an edit of a field that version 1 of the file lacks. The version follows what the result needs. */
export const acrossVersions =
  (edit: Edit): Edit =>
  (problem) =>
    withLowestVersion(edit(withNewestVersion(problem)));

export const rename =
  (name: string): Edit =>
  (problem) => ({ ...problem, name });

export const setDescription =
  (description: string): Edit =>
  (problem) => ({ ...problem, description });

export const setSimulation = (settings: Partial<Simulation>): Edit =>
  acrossVersions((problem) => ({ ...problem, simulation: { ...problem.simulation, ...settings } }));

export const setCoupling = (coupling: Coupling): Edit => acrossVersions((problem) => ({ ...problem, coupling }));

export const setLearning = (settings: Partial<LearningSettings>): Edit =>
  acrossVersions((problem) => ({ ...problem, learning: { ...problem.learning, ...settings } }));
