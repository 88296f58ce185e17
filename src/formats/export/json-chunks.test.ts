import fc from "fast-check";
import { expect, test } from "vitest";
import { formatJson } from "../text/format-json.ts";
import { jsonListChunks } from "./json-chunks.ts";

const joined = (chunks) => Buffer.concat([...chunks]).toString();

test("the chunks join to the text of formatJson, at any depth", () =>
  fc.assert(
    fc.property(fc.array(fc.dictionary(fc.string(), fc.jsonValue())), fc.nat(4), (items, depth) => {
      expect(joined(jsonListChunks(items, depth))).toBe(formatJson(items));
    }),
    { seed: 1 },
  ));

test("one long item comes in short chunks", () => {
  const items = [{ rows: Array.from({ length: 50_000 }, (_, n) => [n, n / 7]) }];
  const chunks = [...jsonListChunks(items, 2)];
  expect(joined(chunks) === formatJson(items)).toBe(true);
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(2 ** 17);
});
