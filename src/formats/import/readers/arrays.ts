/** Readers of arrays from NumPy, scikit-learn and MATLAB, in NumPy's own formats or as JSON. */

import { InputError } from "../../../problem/input-error.ts";
import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { unzip } from "../archive.ts";
import type { Contents } from "../contents.ts";
import { readFlatProblem } from "../flat-protocol.ts";
import { readMixture, type CovarianceType } from "../mixtures.ts";
import { NamedArrays } from "../named-arrays.ts";
import { NPY_MAGIC, readNpy } from "../npy.ts";
import type { InputFile, Reader } from "../reader.ts";
import { slicesOfArrays } from "../slices.ts";
import { tensorOf } from "../tensor.ts";

export const npyReader: Reader = {
  name: "a NumPy .npy array",
  recognises: (file) => file.startsWith(String.fromCharCode(...NPY_MAGIC)),
  read: ({ bytes }) => ({ kind: "points", ...slicesOfArrays(tensorOf(readNpy(bytes, []), ["The array"])) }),
};

export const npzReader: Reader = {
  name: "a NumPy .npz archive",
  recognises: (file) => file.startsWith("PK\x03\x04"),
  read(file) {
    const members = Object.entries(unzip(file.bytes)).filter(([name]) => name.endsWith(".npy"));
    if (members.length === 0)
      throw new InputError(
        [],
        "is a zip archive with no NumPy arrays in it",
        "Save a sheet as CSV, or arrays with numpy.savez",
      );
    const fields: Fields = {};
    for (const [fileName, member] of members) {
      const name = fileName.slice(0, -".npy".length);
      // Read on demand, so that an array of a kind that we cannot read matters only if it is needed.
      Object.defineProperty(fields, name, { enumerable: true, get: () => readNpy(member, [name]) });
    }
    return readNamedArrays(fields, file);
  },
};

export const jsonListReader: Reader = {
  name: "a JSON list of points",
  recognises: ({ json }) => Array.isArray(json),
  read: ({ json }) => ({ kind: "points", ...slicesOfArrays(tensorOf(json, ["points"])) }),
};

export const jsonArraysReader: Reader = {
  name: "a JSON object of named arrays",
  recognises: ({ json }) => isFields(json),
  read: (file) => readNamedArrays(file.json as Fields, file),
};

/** The arrays' names tell whether they are a mixture, a whole problem or points. */
export function readNamedArrays(fields: Fields, { notes, covarianceType }: InputFile): Contents {
  const arrays = new NamedArrays(fields);
  const contents = readArrays(arrays, notes, covarianceType);
  for (const name of arrays.unused) notes.add("Not used", [name]);
  return contents;
}

function readArrays(arrays: NamedArrays, notes: Notes, type?: CovarianceType): Contents {
  const has = (...names: string[]): boolean => names.some((name) => arrays.spelling(name) !== undefined);
  if (has("means", "mu", "breaks", "covs", "covariances")) {
    const mixture = readMixture(arrays, notes, type);
    return has("breaks", "beta", "nu")
      ? { kind: "problem", problem: readFlatProblem(arrays, mixture.components, notes), native: false }
      : { kind: "mixture", ...mixture };
  }
  if (has("x", "points", "samples", "arr_0"))
    return { kind: "points", ...slicesOfArrays(arrays.required("x", "points", "samples", "arr_0"), arrays) };
  throw new InputError(
    [],
    "has none of the fields that Bridge Lab knows",
    'Give a problem ("format": "bridge-lab"), a mixture (weights, means, covariances) or points (x)',
  );
}
