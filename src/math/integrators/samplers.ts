/**
 * The samplers of diffusion models. Each step evaluates the denoiser ŷ once, and moves from the levels (α, s) to (α′,
 * s′):
 *
 *     DDIM          x′ = α′ ŷ + (s′ / s) (x − α ŷ)                                                    order 1
 *     DDPM          x′ = α′ (ŷ + r (x / α − ŷ)) + s′ √(1 − r) ξ        r = (α s′ / (α′ s))²           weak order 1
 *     DPM-Solver    DDIM, with ŷ + (ŷ − ŷ_before) h / (2 h_before)     h = log(α′ s / (s′ α))         order 2
 *
 * DPM-Solver here is DPM-Solver++(2M), which uses DDIM for its first and last steps. The steps of all three samplers
 * are evenly spaced and ignore the protocol's breaks. No number of steps is rejected as too few, because the step error
 * is what users want to study. The samplers are not in the paper.
 */

import type { Levels } from "../bridge/levels.ts";
import type { Process } from "../fields/field.ts";
import type { Scheme } from "../stepping/scheme.ts";
import { originOf, sizesFor, TableRecord } from "../stepping/table-layout.ts";
import type { Integrator } from "./integrator.ts";

/**
 * The coefficients of one sampler step, where ŷ is the denoiser's output, ŷ_before is its output at the previous step,
 * and ξ is standard normal noise:
 *
 *     x′ = state · x + denoised · ŷ + earlier · ŷ_before + noise · ξ
 */
interface Factors {
  readonly state: number;
  readonly denoised: number;
  readonly earlier: number;
  readonly noise: number;
}

/**
 * Computes a step's coefficients from the signal and noise levels at its start and end. `before` holds the levels at
 * the start of the previous step, and is omitted for the first and the last step.
 */
type FactorsOf = (now: Levels, next: Levels, before?: Levels) => Factors;

/**
 * The coefficients of one sampler step. The denoiser's row follows this record. `shift` corrects for the fact that
 * positions are stored relative to the table's origin.
 */
const DENOISING = new TableRecord("denoising", {
  state: "scalar",
  denoised: "scalar",
  earlier: "scalar",
  noise: "scalar",
  shift: "vector",
});

/**
 * exp(−h), where h is the step's increase in log(α / s), the log ratio of signal to noise. The result is 0 for a step
 * that starts at α = 0 or ends at s = 0.
 */
const decayOf = (now: Levels, next: Levels): number => (now.alpha * next.noiseLevel) / (next.alpha * now.noiseLevel);

function ddimFactors(now: Levels, next: Levels): Factors {
  const state = next.noiseLevel / now.noiseLevel;
  return { state, denoised: next.alpha - state * now.alpha, earlier: 0, noise: 0 };
}

function ddpmFactors(now: Levels, next: Levels): Factors {
  const decay = decayOf(now, next);
  const renewed = Math.max(1 - decay ** 2, 0);
  const state = (decay * next.noiseLevel) / now.noiseLevel;
  return { state, denoised: next.alpha * renewed, earlier: 0, noise: next.noiseLevel * Math.sqrt(renewed) };
}

function dpmSolverFactors(now: Levels, next: Levels, before?: Levels): Factors {
  const plain = ddimFactors(now, next);
  // If the previous step started at α = 0, its length in log signal-to-noise ratio is infinite, so `ahead` is 0.
  const ahead = before ? Math.log(decayOf(now, next)) / (2 * Math.log(decayOf(before, now))) : 0;
  return { ...plain, denoised: (1 + ahead) * plain.denoised, earlier: -ahead * plain.denoised };
}

function schemeOf({ bridge, lookUp }: Process, steps: number, factorsOf: FactorsOf, memory: number): Scheme {
  const { levelsAt, horizon } = bridge;
  if (!levelsAt || !lookUp) throw new RangeError("DDIM, DDPM and DPM-Solver work only on a diffusion model.");
  const sizes = sizesFor(bridge.dimension);
  const at = DENOISING.offsets(sizes);
  return {
    needsEnd: false,
    memory,
    rowLength: at.length + lookUp.rowLength,
    cost: lookUp.cost,
    rowsAt: (times, draft) => (table, n) => {
      const step = Math.round((times[n] * steps) / horizon);
      const before = step > 0 && step < steps - 1 ? levelsAt(((step - 1) * horizon) / steps) : undefined;
      const factors = factorsOf(levelsAt(times[n]), levelsAt(times[n + 1]), before);
      const shift = originOf(bridge).scale(factors.state + factors.denoised + factors.earlier - 1);
      table.write(DENOISING, { ...factors, shift });
      lookUp.rowsAt([times[n]], draft)(table, 0);
    },
    createKernel(batch) {
      const denoise = lookUp.createKernel(batch);
      const denoised = batch.allocate();
      const [earlier] = batch.memory;
      return (table, row, noise) => {
        const { x } = batch;
        denoise(table, row + at.length, x, denoised);
        batch.addCombination(x, table[row + at.state] - 1, x, table[row + at.denoised], denoised);
        if (earlier) batch.addCombination(x, table[row + at.earlier], earlier);
        earlier?.set(denoised);
        batch.addCombination(x, table[row + at.noise], noise);
        batch.shift(x, x, table, row + at.shift, 1);
      };
    },
    shader: {
      file: "integrators/sampler.wgsl",
      records: [DENOISING.layoutFor(sizes)],
      parts: { denoiser: lookUp.shader },
    },
    checkSteps: () => ({ fault: null, mergeable: 1 }),
  };
}

const sampler = <Name extends string>(
  name: Name,
  label: string,
  weakOrder: number,
  factorsOf: FactorsOf,
  memory = 0,
): Integrator<Name> => ({
  name,
  label,
  weakOrder,
  evaluations: 1,
  prefersOwnStart: false,
  isSampler: true,
  schemeFor: (process, steps) => schemeOf(process, steps, factorsOf, memory),
});

export const SAMPLERS = [
  sampler("ddim", "DDIM", 1, ddimFactors),
  sampler("ddpm", "DDPM", 1, ddpmFactors),
  sampler("dpm-solver", "DPM-Solver", 2, dpmSolverFactors, 1),
];
