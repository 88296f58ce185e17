import type { Component } from "../../math/model.ts";
import { InputError } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import { fieldOf, isFields, type Fields } from "../../problem/schema/fields.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { restoreProblem } from "../../problem/schema/parse-problem.ts";
import { LESSON_FORMAT, SHARED_FORMAT, type Lesson, type Shared } from "../../teaching/lesson.ts";
import { restoreLesson, restoreShared } from "../../teaching/parse-lesson.ts";
import { checkFileSize, decodeText, withoutFence } from "../text/decode.ts";
import { parseJson } from "../text/parse-json.ts";
import { decompress, unzip } from "./archive.ts";
import { summaryOf } from "./describe.ts";
import { readFlatProblem } from "./flat-protocol.ts";
import { readMixture, type CovarianceType } from "./mixtures.ts";
import { NamedArrays } from "./named-arrays.ts";
import { NPY_MAGIC, readNpy } from "./npy.ts";
import { slicesOfArrays, slicesOfTable, type PointSets } from "./slices.ts";
import { readTable } from "./table.ts";
import { tensorOf } from "./tensor.ts";

export type Contents =
  | { readonly kind: "problem"; readonly problem: Problem; readonly native: boolean }
  | { readonly kind: "mixture"; readonly components: readonly Component[]; readonly type: string }
  | ({ readonly kind: "points" } & PointSets);

/** Only the lab can open these. */
export type Teaching =
  { readonly kind: "lesson"; readonly lesson: Lesson } | { readonly kind: "shared"; readonly shared: Shared };

export interface Interpretation {
  readonly contents: Contents | Teaching;
  /** What was understood, in a sentence. */
  readonly summary: string;
  /** Every repair that was made, and every field that was not used. */
  readonly notes: readonly string[];
}

const FOREIGN = [
  { magic: "MATLAB", what: "a MAT file", remedy: "Write the fields with jsonencode, or the points with writematrix" },
  { magic: "\x80", what: "a Python pickle", remedy: "Save the arrays with numpy.savez" },
  { magic: "\xd0\xcf", what: "an Excel workbook", remedy: "Save the sheet as CSV" },
];

/** The one importer, for files, drops, pastes and the command line. It goes by what the bytes are, never by a name. */
export function interpret(input: Uint8Array | string, covarianceType?: CovarianceType): Interpretation {
  checkFileSize(input.length);
  const notes = new Notes();
  const contents =
    typeof input === "string" ? fromText(input, notes, covarianceType) : fromBytes(input, notes, covarianceType);
  return { contents, summary: summaryOf(contents), notes: notes.lines() };
}

function fromBytes(packed: Uint8Array, notes: Notes, type?: CovarianceType): Contents | Teaching {
  const bytes = packed[0] === 0x1f && packed[1] === 0x8b ? decompress(packed) : packed;
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const foreign = FOREIGN.find(({ magic }) => start.startsWith(magic));
  if (foreign) throw new InputError([], `is ${foreign.what}`, foreign.remedy);
  if (NPY_MAGIC.every((byte, i) => bytes[i] === byte))
    return { kind: "points", ...slicesOfArrays(tensorOf(readNpy(bytes, []), ["The array"])) };
  if (!start.startsWith("PK\x03\x04")) return fromText(decodeText(bytes, notes), notes, type);

  const members = Object.entries(unzip(bytes)).filter(([name]) => name.endsWith(".npy"));
  if (members.length === 0)
    throw new InputError(
      [],
      "is a zip archive with no NumPy arrays in it",
      "Save a sheet as CSV, or arrays with numpy.savez",
    );
  const fields: Fields = {};
  // Read on demand, so that an array of a kind that we cannot read matters only if it is needed.
  for (const [name, member] of members) {
    Object.defineProperty(fields, name.slice(0, -4), {
      enumerable: true,
      get: () => readNpy(member, [name.slice(0, -4)]),
    });
  }
  return fromArrays(fields, notes, type);
}

function fromText(given: string, notes: Notes, type?: CovarianceType): Contents | Teaching {
  const text = withoutFence(given);
  if (/^\s*<(\?xml|!doctype|svg|html)\b/i.test(text))
    throw new InputError([], "is a web page or a drawing", "Give the data itself, as JSON, CSV or a NumPy file");
  if (!looksLikeJson(text)) {
    const table = readTable(text);
    for (const note of table.notes) notes.say(note);
    return { kind: "points", ...slicesOfTable(table) };
  }
  const value = parseJson(text);
  if (Array.isArray(value) && isFields(value[0]) && fieldOf(value[0], "points") !== undefined)
    throw new InputError([], "is a list of probes, not a problem", "Give it to bridge-lab evaluate as --probes");
  if (!isFields(value)) return { kind: "points", ...slicesOfArrays(tensorOf(value, ["points"])) };
  if (fieldOf(value, "format") === LESSON_FORMAT) return { kind: "lesson", lesson: restoreLesson(value, notes) };
  if (fieldOf(value, "format") === SHARED_FORMAT) return { kind: "shared", shared: restoreShared(value, notes) };
  if (fieldOf(value, "protocol") === undefined && fieldOf(value, "format") === undefined)
    return fromArrays(value, notes, type);
  return { kind: "problem", problem: restoreProblem(value, notes), native: true };
}

/** Whether the first thing after any comments is a bracket, or there is nothing at all. */
function looksLikeJson(text: string): boolean {
  const skipped = /\s+|\/\/.*|\/\*[^]*?(\*\/|$)/y;
  let at = 0;
  while (skipped.test(text)) at = skipped.lastIndex;
  return at === text.length || "{[".includes(text[at]);
}

function fromArrays(fields: Fields, notes: Notes, type?: CovarianceType): Contents {
  const arrays = new NamedArrays(fields);
  const contents = readArrays(arrays, notes, type);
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
