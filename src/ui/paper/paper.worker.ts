import { serve } from "../../gpu/worker-service.ts";
import { runCorridor, runH1 } from "../../problem/paper/experiments.ts";

const experiments = { runCorridor, runH1 };
export type Experiments = typeof experiments;

serve(experiments);
