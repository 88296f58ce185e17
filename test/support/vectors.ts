import { decodeProblem } from "../../src/problem/decode.ts";

const files = import.meta.glob("../vectors/*.json", { eager: true, import: "default" });

export const vectorNames = Object.keys(files).flatMap((path) => /([\w-]+)\.problem\.json$/.exec(path)?.[1] ?? []);
export const vectorProblem = (name) => decodeProblem(files[`../vectors/${name}.problem.json`]);
export const vectorAnswers = (name) => files[`../vectors/${name}.expected.json`];
export const experiments = files["../vectors/experiments.json"];

const coupled = import.meta.glob("../vectors/*/*.json", { eager: true, import: "default" });

/** By name: the problem, its answers, and its plans and costs. */
const vectorsIn = (folder) =>
  Object.entries(coupled[`../vectors/${folder}/reports.json`]).map(([name, report]) => ({
    name,
    folder,
    problem: decodeProblem(coupled[`../vectors/${folder}/${name}.problem.json`]),
    answers: coupled[`../vectors/${folder}/${name}.expected.json`],
    report,
  }));

export const couplingVectors = ["couplings", "schrodinger", "diffusion", "momentum"].flatMap(vectorsIn);

/** A noised source is one start, so its plan is the target's weights. */
export const plansIn = (report, { target }) => report.plans ?? [[target.components.map(({ weight }) => weight)]];
