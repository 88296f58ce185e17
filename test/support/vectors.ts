const files = import.meta.glob("../vectors/*.json", { eager: true, import: "default" });

export const vectorNames = Object.keys(files).flatMap((path) => /([\w-]+)\.problem\.json$/.exec(path)?.[1] ?? []);
export const vectorProblem = (name) => files[`../vectors/${name}.problem.json`];
export const vectorAnswers = (name) => files[`../vectors/${name}.expected.json`];
export const experiments = files["../vectors/experiments.json"];
