import { expect, onTestFinished, test } from "vitest";
import { sizesFor, TableRecord } from "../math/stepping/table-layout.ts";
import { requestDevice } from "./device.ts";
import { computePipeline, link } from "./link.ts";

const sizes = sizesFor(2);
const linkParts = (parts) => link({ files: [], records: [], parts }, { sizes, hasRandomStart: false });
const partReading = (fields) => ({
  file: "fields/summed.wgsl",
  records: [new TableRecord("probe", fields).layoutFor(sizes)],
});

test("a file that is used twice gets two prefixes, and a record that is read twice is declared once", () => {
  const part = partReading({ a: "scalar" });
  const code = linkParts({ outer: { ...part, parts: { inner: part } } });
  expect(code.match(/fn (\w+_at|probe_a)\(/g)).toEqual(["fn probe_a(", "fn outer_at(", "fn outer_inner_at("]);
  expect(code).not.toContain("this_");
});

test("two different records of one name, and a file that does not exist, are refused by name", () => {
  expect(() => linkParts({ a: partReading({ a: "scalar" }), b: partReading({ b: "vector" }) })).toThrow('"probe"');
  expect(() => linkParts({ a: { file: "fields/absent.wgsl" } })).toThrow("src/wgsl/fields/absent.wgsl");
});

test("a shader that does not compile is reported with the line at fault", async () => {
  const { device } = await requestDevice();
  onTestFinished(() => device.destroy());
  device.pushErrorScope("validation");
  const code = "@compute @workgroup_size(1)\nfn main() {\nlet x = absent();\n}";
  await expect(computePipeline(device, code, "main")).rejects.toThrow('in "let x = absent();"');
});
