import { guidance } from "../problem/presets/flows.ts";
import { solveChecked } from "../problem/solve.ts";
import { timed, type Result } from "./measure.ts";

export async function* diffusionCases(): AsyncGenerator<Result> {
  const problem = structuredClone(guidance());
  yield timed("Solving a planar diffusion model of 1,000 intervals", () => solveChecked(problem), 21, 5);
}
