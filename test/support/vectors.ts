import { decodeProblem } from "../../src/problem/decode.ts";

const files = import.meta.glob("../vectors/*.json", { eager: true, import: "default" });

export const vectorNames = Object.keys(files).flatMap((path) => /([\w-]+)\.problem\.json$/.exec(path)?.[1] ?? []);
export const vectorProblem = (name) => decodeProblem(files[`../vectors/${name}.problem.json`]);
export const vectorAnswers = (name) => files[`../vectors/${name}.expected.json`];
export const experiments = files["../vectors/experiments.json"];

const coupled = import.meta.glob("../vectors/couplings/*.json", { eager: true, import: "default" });

/** By name: the problem, its answers, and its plans and costs. */
export const couplingVectors = Object.entries(coupled["../vectors/couplings/reports.json"]).map(([name, report]) => ({
  name,
  problem: decodeProblem(coupled[`../vectors/couplings/${name}.problem.json`]),
  answers: coupled[`../vectors/couplings/${name}.expected.json`],
  report,
}));
