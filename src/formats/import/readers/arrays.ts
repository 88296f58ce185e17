/** Readers of arrays from NumPy, PyTorch, scikit-learn, pandas, R and MATLAB, in binary formats or as JSON. */

import { FIELDS } from "../../../math/checks/field-errors.ts";
import { InputError } from "../../../problem/input-error.ts";
import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import { unzip } from "../archive.ts";
import { keysOfEnds } from "../arrays/ends.ts";
import { isMat4, readMat4, readMat5 } from "../arrays/mat.ts";
import { lazyFields, NamedArrays } from "../arrays/named-arrays.ts";
import { NPY_MAGIC, readNpy } from "../arrays/npy.ts";
import { isSafetensors, readSafetensors } from "../arrays/safetensors.ts";
import { shapeText, sizeOfShape, tensorWithGaps } from "../arrays/tensor.ts";
import { adviceOn } from "../choices.ts";
import type { Contents } from "../contents.ts";
import { readFlatProblem } from "../mixtures/flat-protocol.ts";
import { isMixture, namedByShapes, readMixture } from "../mixtures/read-mixture.ts";
import { isZip, type InputFile, type Reader } from "../reader.ts";
import { refuseUnusedTime } from "../tables/check-columns.ts";
import { POINT_NAMES } from "../tables/names.ts";
import { tableOfArrays } from "../tables/of-arrays.ts";
import { listsOfRecords, tableOfFrame, tableOfRows } from "../tables/of-json.ts";
import { refuseUnknown, tableOfMatrix } from "../tables/of-matrix.ts";
import { typed } from "../tables/types.ts";
import { readPoints, readTable } from "./table.ts";

export const npyReader: Reader = {
  name: "a NumPy .npy array",
  recognises: (file) => file.startsWith(String.fromCharCode(...NPY_MAGIC)),
  read: (file) => readNamedArrays({ [file.request.array ?? "points"]: readNpy(file.bytes, []) }, file),
};

export const npzReader: Reader = {
  name: "a NumPy .npz archive",
  recognises: isZip,
  read(file) {
    const members = Object.entries(unzip(file.bytes)).filter(([name]) => name.endsWith(".npy"));
    if (members.length === 0)
      throw new InputError(
        [],
        "is a zip archive with no NumPy arrays in it",
        "Unpack it, and give the table or the arrays that it holds",
      );
    const named = members.map(([name, member]) => [name.slice(0, -".npy".length), member] as const);
    return readNamedArrays(
      lazyFields(named, (member, name) => readNpy(member, [name])),
      file,
    );
  },
};

export const safetensorsReader: Reader = {
  name: "a safetensors file",
  recognises: ({ bytes }) => isSafetensors(bytes),
  read: (file) => readNamedArrays(readSafetensors(file.bytes), file),
};

export const matReader: Reader = {
  name: "a MAT file",
  recognises: (file) => file.startsWith("MATLAB 5.0") || isMat4(file.bytes),
  read: (file) => readNamedArrays((isMat4(file.bytes) ? readMat4 : readMat5)(file.bytes), file),
};

export const jsonListReader: Reader = {
  name: "a JSON list of points",
  recognises: ({ json }) => Array.isArray(json),
  read(file) {
    const list = file.json as unknown[];
    if (list.length > 0 && list.every(isFields)) return readNamedArrays(listsOfRecords(list), file);
    const isRows = list.every((row) => Array.isArray(row) && row.length === (list[0] as unknown[]).length);
    const hasText =
      isRows &&
      (list as unknown[][]).some((row) => row.some((cell) => typeof cell === "string" || typeof cell === "boolean"));
    return hasText ? readTable(tableOfRows(list as unknown[][]), file) : readNamedArrays({ points: list }, file);
  },
};

export const jsonArraysReader: Reader = {
  name: "a JSON object of named arrays",
  recognises: ({ json }) => isFields(json),
  read(file) {
    const frame = tableOfFrame(file.json as Fields, file.notes);
    return frame ? readTable(frame, file) : readNamedArrays(file.json as Fields, file);
  },
};

/** The arrays' names tell whether they are a mixture, a whole problem or points. */
export function readNamedArrays(fields: Fields, file: InputFile): Contents {
  const mayBeMixture = file.request.array === undefined;
  const arrays = new NamedArrays((mayBeMixture && namedByShapes(fields, file.notes)) || fields);
  const contents =
    mayBeMixture && isMixture(arrays) ? readMixtureOrProblem(arrays, file) : readPointsAndEnds(arrays, file);
  for (const name of arrays.unused) file.notes.add("These arrays were not used", [name]);
  return contents;
}

/**
 * Reads points, and also the starts and ends of paths if the file may be graded. The lab reads a file before the user
 * chooses what to do with it, so in the lab any file with starts and ends may be graded.
 */
function readPointsAndEnds(arrays: NamedArrays, file: InputFile): Contents {
  const { request } = file;
  const mayBeGraded = request.purpose === "grade" || (request.inLab && request.purpose === undefined);
  const keys = mayBeGraded && request.array === undefined ? keysOfEnds(arrays, request) : undefined;
  if (!keys) return readArrayPoints(arrays, file);
  const [starts, ends] = keys.map((key) =>
    readPoints(typed(tableOfMatrix(arrays, key, undefined, file, false), request), file),
  );
  const areAlone = !arrays.has(...POINT_NAMES);
  const field = areAlone ? arrays.spelling(...FIELDS) : undefined;
  if (field)
    throw new InputError([field], "is given without its points and times", "Add the points as x and the times as t");
  if (areAlone) refuseUnknown(arrays, keys[1], arrays.shape(keys[1]) ?? []);
  if (areAlone && request.purpose !== "grade")
    file.notes.say(`The array ${arrays.describe([keys[1]])} was read as the points. ${adviceOn("array", request)}.`);
  if (areAlone) file.offers.arrays = keys.map((name) => ({ name, shape: shapeText(arrays.shape(name) ?? []) }));
  const contents = areAlone ? ends : readArrayPoints(arrays, file);
  return contents.kind === "points"
    ? { ...contents, ends: { start: starts.slices[0], end: ends.slices[0], areAlone } }
    : contents;
}

function readArrayPoints(arrays: NamedArrays, file: InputFile): Contents {
  const { table, isLists } = tableOfArrays(arrays, file);
  const contents = isLists ? readTable(table, file) : readPoints(typed(table, file.request), file);
  if (file.request.purpose === "grade" && contents.kind === "points" && contents.slices[0].t === undefined) {
    const scalars = arrays.unused.filter((key) => arrays.isNumbers(key) && sizeOfShape(arrays.shape(key) ?? []) === 1);
    for (const key of scalars) refuseUnusedTime(key, tensorWithGaps(arrays.peek(key), [key]).data, file.request);
  }
  return contents;
}

function readMixtureOrProblem(arrays: NamedArrays, file: InputFile): Contents {
  const isProblem = arrays.has("breaks", "beta", "nu");
  const mixture = readMixture(arrays, file, isProblem);
  return isProblem
    ? { kind: "problem", problem: readFlatProblem(arrays, mixture.components, file.notes), native: false }
    : { kind: "mixture", ...mixture };
}
