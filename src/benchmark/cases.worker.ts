import { serve } from "../workers/serve.ts";
import { couplingCases, schrodingerCases } from "./couplings.ts";
import { diffusionCases } from "./diffusion.ts";
import { learningCases } from "./learning.ts";
import { mathsCases, scalingCases } from "./maths.ts";
import type { Result } from "./measure.ts";
import { particleCases } from "./particles.ts";

async function* allCases(): AsyncGenerator<Result> {
  yield* mathsCases();
  yield* scalingCases();
  yield* learningCases();
  yield* couplingCases();
  yield* schrodingerCases();
  yield* diffusionCases();
  yield* particleCases();
}

const cases = allCases();
const benchmark = { next: async (): Promise<Result | undefined> => (await cases.next()).value };
export type Benchmark = typeof benchmark;

serve(benchmark);
