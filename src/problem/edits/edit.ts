import type { LearningSettings } from "../../math/learning/settings.ts";
import type { Coupling } from "../../math/model.ts";
import { withFields } from "../decode.ts";
import type { Problem, ProblemFields, Simulation } from "../problem.ts";

/** An edit is a pure function. All edits take a valid problem to a valid problem. */
export type Edit = (problem: Problem) => Problem;

const setFields =
  (fields: Partial<ProblemFields>): Edit =>
  (problem) =>
    withFields(problem, fields);

export const rename = (name: string): Edit => setFields({ name });
export const setDescription = (description: string): Edit => setFields({ description });
export const setCoupling = (coupling: Coupling): Edit => setFields({ coupling });
export const setSimulation = (simulation: Partial<Simulation>): Edit => setFields({ simulation });
export const setLearning = (learning: Partial<LearningSettings>): Edit => setFields({ learning });
