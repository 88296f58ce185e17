import { runCorridor, runH1 } from "../../../teaching/paper/experiments.ts";
import { serve } from "../../../workers/serve.ts";

const experiments = { runCorridor, runH1 };
export type Experiments = typeof experiments;

serve(experiments);
