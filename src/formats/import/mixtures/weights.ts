/** Finds a mixture's weights among a file's arrays. They may have various names, and may be given as logarithms. */

import { softmax, sum } from "../../../math/linalg/vector.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { NamedArrays, type NamedTensor } from "../arrays/named-arrays.ts";
import { fits, listOf, shapeText, sizeOfShape, tensorOf, tensorWithGaps } from "../arrays/tensor.ts";

export const WEIGHTS =
  "weights ComponentProportion PComponents priors pi probs pro weight prior pis proportions w".split(" ");
const LOG_WEIGHTS = ["logits", "mix_logits", "mixture_logits", "log_weights", "log_pi", "log_probs", "log_priors"];

export function weightsOf(
  arrays: NamedArrays,
  means: NamedTensor,
  widths: NamedTensor,
  notes: Notes,
): { name: string; values: number[] } {
  const logs = arrays.has(...WEIGHTS) ? undefined : arrays.tensor(...LOG_WEIGHTS);
  // Assume equal weights only if no unused array could be the weights under an unrecognised name.
  const hasOthers = arrays.unused.some((key) => sizeOfShape(arrays.shape(key) ?? []) > 1);
  const isOneGaussian = means.shape.length === 1 && fits(widths, [means.data.length, means.data.length]);
  if (!logs && !arrays.has(...WEIGHTS) && !hasOthers && (isOneGaussian || means.shape.length === 2)) {
    if (!isOneGaussian) notes.say("The file has no weights, so the components were given equal weights.");
    const count = isOneGaussian ? 1 : means.shape[0];
    return { name: "weights", values: listOf(count, () => 1 / count) };
  }

  const tensor = logs ?? arrays.tensor(...WEIGHTS) ?? weightsBySum(arrays, notes) ?? arrays.required(...WEIGHTS);
  const { name, shape } = tensor;
  const values = [...tensor.data];
  if (!fits(tensor, [values.length]))
    throw new InputError([name], `has the shape ${shapeText(shape)}`, "Give one weight per component");
  const negative = values.findIndex((weight) => weight < 0);
  if (!logs && negative < 0) return { name, values };
  const { probabilities, logTotal } = softmax(values);
  if (!logs && Math.abs(logTotal) > 0.01)
    throw new InputError([name, negative], `is ${values[negative]}`, 'Make it at least 0, or name the array "logits"');
  if (!logs)
    notes.say(`The array ${quoted(name)} has negative entries, so it was read as the logarithms of the weights.`);
  return { name, values: probabilities };
}

export const sumsToOne = (arrays: NamedArrays, key: string): boolean =>
  arrays.shape(key)?.length === 1 &&
  arrays.isNumbers(key) &&
  Math.abs(sum([...tensorWithGaps(arrays.peek(key), [key]).data]) - 1) < 1e-3;

/** If exactly one unused list sums to 1, returns that list as the weights, whatever its name. */
function weightsBySum(arrays: NamedArrays, notes: Notes): NamedTensor | undefined {
  const [key, ...others] = arrays.unused.filter((name) => sumsToOne(arrays, name));
  if (key === undefined || others.length > 0) return undefined;
  notes.say(`The array ${quoted(key)} was read as the weights, because it sums to 1.`);
  return { ...tensorOf(arrays.take(key), [key]), name: key };
}
