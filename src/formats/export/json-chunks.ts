/** Produces the same text as `formatJson`, but in chunks, for results that exceed the maximum length of a string. */

import { isFields } from "../../problem/schema/fields.ts";
import { formatJson } from "../text/format-json.ts";

const CHUNK_LENGTH = 2 ** 16;

type Entries = Iterable<readonly [key: string | number, item: unknown]>;

/**
 * Writes a JSON list, taking each object from `items` only when it is needed. Each object is split into pieces down to
 * `depth` levels of nesting, and anything deeper is formatted in one piece.
 */
export function* jsonListChunks(items: Iterable<object>, depth: number): Generator<Uint8Array> {
  function* entries(): Entries {
    for (const item of items) yield [0, item];
  }
  let text = "";
  for (const piece of blockPieces("[]", entries(), depth, "")) {
    if ((text += piece).length < CHUNK_LENGTH) continue;
    yield new TextEncoder().encode(text);
    text = "";
  }
  yield new TextEncoder().encode(`${text}\n`);
}

function* blockPieces([open, close]: string, entries: Entries, depth: number, indent: string): Generator<string> {
  const inner = `${indent}  `;
  let isEmpty = true;
  for (const [key, item] of entries) {
    if (item === undefined) continue;
    yield `${isEmpty ? open : ","}\n${inner}${typeof key === "string" ? `${JSON.stringify(key)}: ` : ""}`;
    isEmpty = false;
    if (depth > 0 && Array.isArray(item) && typeof item[0] === "object" && item[0])
      yield* blockPieces("[]", item.entries(), depth - 1, inner);
    else if (depth > 0 && isFields(item)) yield* blockPieces("{}", Object.entries(item), depth - 1, inner);
    else yield formatJson(item).trimEnd().replaceAll("\n", `\n${inner}`);
  }
  yield isEmpty ? open + close : `\n${indent}${close}`;
}
