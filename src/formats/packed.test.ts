import fc from "fast-check";
import { expect, test } from "vitest";
import { range, scaledIdentityRows } from "../math/linalg/vector.ts";
import { pack, unpack } from "./packed.ts";

const large = () => scaledIdentityRows(20, 1 / 3);
const thereAndBack = (value) => unpack(structuredClone(pack(value)));

test("a large matrix travels as a typed array, and one that was shared is still shared", () => {
  const rows = range(20).map((i) => range(20).map((j) => i + j / 7));
  const value = { a: rows, list: [{ b: rows }, "text", null], small: [[1, 2]] };
  expect(pack(value).matrices).toEqual([{ entries: Float64Array.from(rows.flat()), columns: 20, form: "full" }]);
  const back = thereAndBack(value);
  expect(back).toEqual(value);
  expect(back.list[0].b).toBe(back.a);
});

test("a symmetric matrix sends only its lower half, and a diagonal one its diagonal", () => {
  const rows = range(20).map((i) => range(20).map((j) => 1 / (1 + i + j)));
  expect(pack(rows).matrices[0].entries).toHaveLength(210);
  expect(pack(large()).matrices[0].entries).toHaveLength(20);
  expect(thereAndBack({ rows, diagonal: large() })).toEqual({ rows, diagonal: large() });
});

test("a value with nothing to pack is the same object", () => {
  const value = { rows: [[1, 2]], pixels: new Uint8Array(1000), nested: [{ text: "a" }] };
  expect(pack(value).outline).toBe(value);
});

test("a user's own fields come back whole, however much they resemble a matrix or a packed one", () => {
  const withRow = (row) => [...large(), row];
  const lookAlikes = [withRow([1]), withRow(range(20).map(String)), withRow(null), { matrixAt: [0] }];
  const odd = JSON.parse('{"__proto__": {"kept": true}}');
  fc.assert(
    fc.property(fc.jsonValue(), (own) => {
      const value = { ...odd, own, lookAlikes, rows: large() };
      expect(JSON.stringify(thereAndBack(value))).toBe(JSON.stringify(value));
    }),
    { seed: 1 },
  );
});

test("a list that has grown since it was last sent is packed anew", () => {
  const rows = large();
  pack(rows);
  rows.push(range(20));
  expect(thereAndBack(rows)).toEqual(rows);
});
