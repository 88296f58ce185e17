/** Turns each kind of output into plain data whose keys are what a program would look up by name. */

import { Buffer } from "node:buffer";
import { unzipSync } from "fflate";

export const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));

export const asText = (bytes) => String(bytes);

export const asJson = (bytes) => JSON.parse(String(bytes));

/** A problem without its description, which is prose and may be reworded. */
export const asProblem = (bytes) => ({ ...asJson(bytes), description: undefined });

export const asLines = (bytes) => setOf(String(bytes).trim().split("\n"));

export const asFirstWords = (bytes) => setOf(String(bytes).match(/^\S+/gm));

export const asFlags = (bytes) => setOf(String(bytes).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm));

export function asColumns(bytes) {
  const [names, ...rows] = String(bytes)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, j) => [name, rows.map((cells) => Number(cells[j]))]));
}

/** The float64 arrays of an `.npz`. It does not use the product's reader, which could share a fault with the writer. */
export function asArrays(bytes) {
  const arrays = Object.entries(unzipSync(bytes)).map(([name, member]) => {
    const npy = Buffer.from(member);
    const start = 10 + npy.readUInt16LE(8);
    const data = Array.from({ length: (npy.length - start) / 8 }, (_, i) => npy.readDoubleLE(start + 8 * i));
    return [name, { header: npy.toString("latin1", 10, start).trim(), data }];
  });
  return Object.fromEntries(arrays);
}

/** Every field name and every named choice that a JSON Schema allows. */
export function wordsOfSchema(schema) {
  const wordsIn = (node) =>
    typeof node === "object" && node !== null
      ? [...Object.keys(node.properties ?? {}), ...(node.enum ?? []), ...Object.values(node).flatMap(wordsIn)]
      : [];
  return setOf(wordsIn(schema));
}
