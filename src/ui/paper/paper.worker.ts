import { expose } from "comlink";
import { runCorridor, runH1 } from "../../problem/paper/experiments.ts";

const experiments = { runCorridor, runH1 };
export type Experiments = typeof experiments;

expose(experiments);
