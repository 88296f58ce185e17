/**
 * Classifier-free guidance. Let f be a summed field, such as the drift or the look-up, and f_c the same sum over only
 * the pairs that end in a class. Within a window of time the particles follow
 *
 *     (1 − w) f + w f_c
 *
 * and outside the window they follow f_c. The particles start as those of the class's pairs do. At w = 1 this samples
 * the class exactly. At any other weight above 0, the particles' distribution has no closed form. A step costs one sum
 * over all pairs, and one sum over the pairs of the class.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { bridgeOfClass, pairsOfClass } from "../bridge/classes.ts";
import { sizesFor, TableRecord } from "../stepping/table-layout.ts";
import type { ParticleField, Process } from "./field.ts";
import { hasExactMarginal, weightOf, type Guidance } from "./guidance.ts";
import { summedProcess } from "./summed.ts";

/**
 * The bridge whose exact density is shown with the particles. Under guidance with a positive weight, this is the bridge
 * conditioned on the class. Otherwise it is `bridge` itself.
 */
export const referenceFor = (bridge: Bridge, guidance?: Guidance): Bridge =>
  guidance && weightOf(guidance) > 0 ? bridgeOfClass(bridge, guidance.class) : bridge;

/**
 * The head of a guided row. The row of the unguided field follows it directly, and `ofClass` is the offset from this
 * record to the row of the class's field.
 */
const GUIDANCE = new TableRecord("guidance", { weight: "scalar", ofClass: "offset" });

/**
 * The tolerance, as a fraction of the horizon, for deciding that a step begins exactly on an edge of the guidance
 * window.
 */
const ROUNDING = 1e-12;

/**
 * Builds the process for classifier-free guidance. The bridge must have one leg, and the guidance weight must be
 * positive.
 */
export function guidedProcess(bridge: Bridge, stochasticity: number, guidance: Guidance): Process {
  const ofClass = summedProcess(bridge, stochasticity, {
    pairs: pairsOfClass(bridge, guidance.class),
    reference: referenceFor(bridge, guidance),
  });
  if (hasExactMarginal(guidance)) return ofClass;
  const whole = summedProcess(bridge, stochasticity);
  const { from = 0, to = bridge.horizon } = guidance;
  const weightAt = (time: number): number => {
    const later = time + ROUNDING * bridge.horizon;
    return later >= from && (later < to || to >= bridge.horizon) ? weightOf(guidance) : 1;
  };
  return {
    ...ofClass,
    isExact: false,
    guidance,
    drift: guidedField(bridge, whole.drift, ofClass.drift, weightAt),
    lookUp: whole.lookUp && ofClass.lookUp && guidedField(bridge, whole.lookUp, ofClass.lookUp, weightAt),
    exactSteps: undefined,
  };
}

function guidedField(
  { dimension }: Bridge,
  whole: ParticleField,
  ofClass: ParticleField,
  weightAt: (time: number) => number,
): ParticleField {
  const sizes = sizesFor(dimension);
  const { weight, length: head } = GUIDANCE.offsets(sizes);
  const second = head + whole.rowLength;
  return {
    rowLength: second + ofClass.rowLength,
    cost: {
      perParticle: whole.cost.perParticle + ofClass.cost.perParticle,
      perRow: whole.cost.perRow + ofClass.cost.perRow,
    },
    rowsAt(times, draft) {
      const writers = [whole, ofClass].map((field) => field.rowsAt(times, draft));
      return (table, n) => {
        table.write(GUIDANCE, { weight: weightAt(times[n]), ofClass: second });
        for (const write of writers) write(table, n);
      };
    },
    createKernel(batch) {
      const [wholeAt, classAt] = [whole, ofClass].map((field) => field.createKernel(batch));
      const unguided = batch.allocate();
      return (table, row, x, out) => {
        const w = table[row + weight];
        classAt(table, row + second, x, out);
        if (w === 1) return;
        wholeAt(table, row + head, x, unguided);
        batch.addCombination(out, w - 1, out, 1 - w, unguided);
      };
    },
    shader: {
      file: "fields/guided.wgsl",
      records: [GUIDANCE.layoutFor(sizes)],
      parts: { whole: whole.shader, own: ofClass.shader },
    },
  };
}
