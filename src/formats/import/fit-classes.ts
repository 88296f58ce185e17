/** Fits a mixture to the points of each class on its own, and joins the mixtures into one target. */

import { totalOf } from "../../math/fitting/cloud.ts";
import { range } from "../../math/linalg/vector.ts";
import type { TargetComponent } from "../../math/model.ts";
import { counted, InputError, quoted } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { fitPoints, type FitSettings } from "./fit-points.ts";
import { cloudOf, type Slice } from "./point-sets.ts";

function partOf({ x, rows, weights }: Slice, places: readonly number[]): Slice {
  const dimension = x.length / rows.length;
  return {
    x: Float64Array.from(places.flatMap((n) => [...x.subarray(n * dimension, (n + 1) * dimension)])),
    rows: Int32Array.from(places, (n) => rows[n]),
    weights: weights && Float64Array.from(places, (n) => weights[n]),
  };
}

/** `classes` gives the class of each point. `settings.components`, if set, is the number of components per class. */
export function fitClasses(
  slice: Slice,
  classes: readonly string[],
  settings: FitSettings,
): { components: TargetComponent[]; notes: string[] } {
  const names = [...new Set(classes)];
  const refuse = (count: string): never => {
    const remedy = "Choose a column that has fewer values, or ask for fewer components in each class";
    throw new InputError([], `has ${count}, and the limit is ${LIMITS.components} components`, remedy);
  };
  if (names.length > LIMITS.components) refuse(counted(names.length, "class", "classes"));
  const total = totalOf(cloudOf(slice).weights);
  const fits = names.map((name, n) => {
    const part = partOf(
      slice,
      range(classes.length).filter((place) => classes[place] === name),
    );
    const onProgress = (share: number): void => settings.onProgress?.((n + share) / names.length);
    const { components, notes } = fitPoints(part, { ...settings, onProgress }, `The class ${quoted(name)}`);
    const share = totalOf(cloudOf(part).weights) / total;
    return {
      components: components.map((component) => ({ ...component, weight: share * component.weight, class: name })),
      notes: notes.map((note) => `Class ${quoted(name)}: ${note}`),
    };
  });
  const components = fits.flatMap((fit) => fit.components);
  if (components.length > LIMITS.components) refuse(`classes that need ${components.length} components together`);
  return { components, notes: fits.flatMap(({ notes }) => notes) };
}
