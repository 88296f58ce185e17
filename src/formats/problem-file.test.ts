import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { forRandomCases } from "../../test/support/random-problem.ts";
import { vectorNames, vectorProblem } from "../../test/support/vectors.ts";
import { InputError } from "../problem/input-error.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { readProblem, writeProblem } from "./problem-file.ts";

const fixture = readFileSync("test/fixtures/problem-v1.json", "utf8");
const original = readProblem(fixture).problem;

/** Returns the fixture with one field, given by a dotted path, replaced. A "raw:" prefix inserts text unquoted. */
function withField(path, value) {
  const file = JSON.parse(fixture);
  const keys = path.split(".");
  keys.slice(0, -1).reduce((inner, key) => inner[key], file)[keys.at(-1)] = value;
  return JSON.stringify(file).replace(/"raw:(.*?)"/g, "$1");
}

describe("export", () => {
  test("reproduces the stored file of version 1 byte for byte, with nothing to note", () => {
    expect(writeProblem(original)).toBe(fixture);
    expect(readProblem(fixture).notes).toEqual([]);
  });

  test.each(vectorNames)("keeps every bit of %s", (name) => {
    const { problem } = readProblem(writeProblem(vectorProblem(name)));
    expect(problem).toEqual(vectorProblem(name));
  });

  test.each(Object.keys(PRESETS))("keeps the preset %s", (name) => {
    expect(readProblem(writeProblem(PRESETS[name]()))).toEqual({ problem: PRESETS[name](), notes: [] });
  });

  test("gives the same bytes after a round trip", () =>
    forRandomCases(({ problem }) => {
      const text = writeProblem(problem);
      expect(writeProblem(readProblem(text).problem)).toBe(text);
    }));

  test("keeps unknown fields, and the reader names them", () => {
    const text = withField("protocol.intervals.1.kapa", 2).replace("{", '{"__proto__": {"mine": [1, {"a": null}]},');
    const { problem, notes } = readProblem(text);
    expect(notes).toEqual([expect.stringMatching(/^These unknown fields.*protocol\.intervals\[1\]\.kapa, __proto__/)]);
    expect(JSON.parse(writeProblem(problem))).toEqual(JSON.parse(text));
  });
});

test("the E1 preset is the reference problem", () => {
  const preset = PRESETS["e1-baseline"]();
  const reference = vectorProblem("e1-baseline");
  const numbers = (value) =>
    typeof value === "number"
      ? [value]
      : Object.keys(value)
          .sort()
          .flatMap((key) => numbers(value[key]));
  for (const key of ["protocol", "target"]) expectClose(numbers(preset[key]), numbers(reference[key]), 1e-15);
  expectClose(numbers(preset.objective), numbers(reference.objective), 1e-14);
});

describe("an ordinary file", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${fixture}`)],
    ["UTF-16", utf16(`\ufeff${fixture}`)],
    ["big-endian UTF-16", utf16(`\ufeff${fixture}`).swap16()],
    ["UTF-16 with no mark", utf16(fixture)],
    ["a Windows code page", Buffer.from(fixture, "latin1")],
    ["CRLF", fixture.replaceAll("\n", "\r\n")],
    ["comments", `// it's mine [\n/* { */${fixture}`],
    ["trailing commas", fixture.replace(/([\]}])(\n *[\]}])/g, "$1,$2")],
    ["single quotes", fixture.replaceAll('"', "'")],
    ["numbers in quotes", fixture.replace(/(?<=[ [])(-?[\d.]+)(?=[,\]\n])/g, '"$1"')],
    ["keys in capitals", fixture.replace(/"\w+":/g, (key) => key.toUpperCase())],
    ["a number for beta", withField("protocol.intervals.0.beta", 3)],
    ["a list for a covariance", withField("target.components.0.covariance", [0.06, 0.05])],
    ["no sigma", withField("protocol.intervals.0.sigma", undefined)],
    ["no kappa", withField("protocol.intervals.0.kappa", undefined)],
  ])("may have %s", (_, contents) => expect(readProblem(contents).problem).toEqual(original));

  test("has its weights normalised, with a note", () => {
    const { problem, notes } = readProblem(withField("target.components.0.weight", 2.25));
    expect(problem.target.components.map(({ weight }) => weight)).toEqual([0.75, 0.25]);
    expect(notes).toEqual(["These weights summed to 3, and were scaled to sum to 1: target.components."]);
  });

  test("has float32 rounding repaired", () => {
    const beta = (rows) => readProblem(withField("protocol.intervals.0.beta", rows)).problem.protocol.intervals[0].beta;
    const [[, upper], [lower]] = beta([
      [2, 0.3],
      [Math.fround(0.3), 2],
    ]);
    expect(upper).toBe(lower);
    expectClose(
      beta([
        [1, 1.00000003],
        [1.00000003, 1],
      ]),
      [1, 1, 1, 1].map((v) => v * 1.000000015),
      1e-12,
    );
  });
});

describe("a bad file is refused with its field, the cause and a remedy", () => {
  test.each([
    ["protocol.intervals.1.nu.0", "raw:NaN", /^protocol\.intervals\[1\]\.nu\[0\] is NaN\. Write a finite number/],
    ["protocol.intervals.1.beta.1.0", null, /beta\[1\]\[0\] is null\. Write a finite number/],
    ["protocol.intervals.1.kappa", "raw:1e999", /kappa is Infinity/],
    ["protocol.intervals.1.kappa", 0, /kappa is 0\. Make it greater than 0/],
    ["protocol.intervals.1.kappa", "1,000", /kappa is the text "1,000"/],
    ["protocol.intervals.1.Kappa", 3, /kappa is given twice/],
    [
      "protocol.intervals.0.beta",
      [
        [1, 2],
        [2, 1],
      ],
      /intervals\[0\]\.beta has a negative eigenvalue \(-1\).*Increase the diagonal/,
    ],
    ["protocol.intervals.0.beta", [1e6, -0.01], /negative eigenvalue/],
    [
      "protocol.intervals.0.beta",
      [
        [1, 0.5],
        [0, 1],
      ],
      /beta is not symmetric: \[0\]\[1\] is 0.5.*Give a symmetric matrix/,
    ],
    ["protocol.intervals.0.beta", undefined, /beta is missing/],
    ["protocol.intervals.0.nu", [1, 2, 3], /intervals\[0\]\.nu has 3 entries, but the problem's dimension is 2/],
    ["protocol.intervals.0.sigma", [[1, 2], [3]], /sigma\[1\] has 1 entry/],
    ["protocol.breaks", [0, 1, 0.5], /breaks\[2\] is 0.5, which does not come after 1/],
    ["protocol.breaks", [0.1, 0.5, 1], /breaks\[0\] is 0.1\. Start the times at 0/],
    ["protocol.breaks", [0, 1], /breaks has 2 times for 2 intervals/],
    [
      "target.components.1.covariance",
      [
        [1, 1],
        [1, 1],
      ],
      /components\[1\]\.covariance is not positive definite/,
    ],
    ["target.components.0.weight", -1, /weight is -1\. Make it at least 0/],
    ["target.components", [{ weight: 0, mean: [0, 0], covariance: 1 }], /only zero weights/],
    ["target.components", [], /components has 0 entries/],
    ["source.kind", "cloud", /source\.kind is the text "cloud"\. Write "point"/],
    ["source.position", Array(65).fill(0), /position has 65 coordinates, and the limit is 64/],
    [
      "source",
      { kind: "samples", points: Array(10_001).fill([0, 0]) },
      /^The source has 10,001 points, and the limit is 10,000/,
    ],
    ["objective.corridor.knots.1.time", 0.7, /knots\[1\]\.time is 0.7\. Set the last knot's time to the horizon/],
    ["blocks.0.size", 5, /blocks covers 6 coordinates/],
    ["version", 4, /^version is 4, and this Bridge Lab reads files up to version 3\. Update/],
    ["format", undefined, /not a Bridge Lab problem file/],
    [
      "protocol.intervals.0",
      {
        beta: 0,
        nu: [0, 0],
        sigma: [
          [90, 0],
          [0, 0],
        ],
      },
      /intervals\[0\]\.sigma drives paths apart/,
    ],
    ["target.components.0.covariance", 1e15, /components\[0\]\.covariance is more than/],
  ])("%s = %#", (path, value, message) => expect(() => readProblem(withField(path, value))).toThrow(message));

  test.each([
    ["", /is empty/],
    [fixture.slice(0, 400), /is cut off/],
    ["{<", /is not JSON: invalid character '<' at line 1, column 2/],
    ["<html>", /is a web page/],
    ["Dear all", /neither JSON, a NumPy file nor a table/],
    ["[".repeat(1e6), /nests brackets deeper than the limit of 64/],
    [new Uint8Array(65 * 2 ** 20), /larger than the limit of 64 MB/],
  ])("contents %#", (contents, message) => expect(() => readProblem(contents)).toThrow(message));

  test("whatever one field is changed to", () => {
    const paths = (value, prefix = []) =>
      typeof value === "object"
        ? Object.keys(value).flatMap((key) => [[...prefix, key].join("."), ...paths(value[key], [...prefix, key])])
        : [];
    const property = fc.property(
      fc.constantFrom(...paths(JSON.parse(fixture))),
      fc.oneof(fc.jsonValue(), fc.double()),
      (path, value) => {
        try {
          const text = writeProblem(readProblem(withField(path, value)).problem);
          expect(writeProblem(readProblem(text).problem)).toBe(text);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
