import { crc32 } from "node:zlib";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { withResolution } from "./png.ts";

test("a PNG gains its resolution, and keeps its pixels", () => {
  const data = Buffer.from([1, 2, 3, 255, 4, 5, 6, 255]);
  const file = Buffer.from(withResolution(PNG.sync.write({ width: 2, height: 1, data }), 300));
  const at = file.indexOf("pHYs");
  expect(at).toBeLessThan(file.indexOf("IDAT"));
  expect([file.readUInt32BE(at + 4), file.readUInt32BE(at + 8), file[at + 12]]).toEqual([11811, 11811, 1]);
  expect(file.readUInt32BE(at + 13)).toBe(crc32(file.subarray(at, at + 13)));
  expect(PNG.sync.read(file).data).toEqual(data);
});
