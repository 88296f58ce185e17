/** Checks that small files, of the kinds that users bring, are read correctly. */

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { posteriorOf } from "../../math/bridge/density.ts";
import { mixtureOf } from "../../math/bridge/mixture.ts";
import { rowsOf, sum } from "../../math/linalg/vector.ts";
import { readProblem } from "../problem-file.ts";
import { inspect, interpret, unpack } from "./interpret.ts";

const own = (name) => readFileSync(`test/fixtures/own-data/${name}`);
const saved = (name) => readFileSync(`test/fixtures/saved-by/${name}`);
const savedAs = (kind) => readdirSync("test/fixtures/saved-by").filter((name) => name.startsWith(kind));

function imported(input, options) {
  const { problem, notes } = readProblem(input, options);
  const components = problem.target.components.toSorted((a, b) => a.mean[0] - b.mean[0]);
  return { components, means: components.map(({ mean }) => mean), notes: notes.join("\n"), problem };
}

function meanLogLikelihood(input, components) {
  const { slices, dimension } = interpret(input).contents;
  const points = rowsOf(slices[0].x, dimension);
  return sum(points.map(posteriorOf(mixtureOf(components))).map(({ logDensity }) => logDensity)) / points.length;
}

describe("a fit", () => {
  test.each([undefined, 3])("leaves out a stray point and names it, with %s components", (count) => {
    const { components, notes } = imported(own("outlier.csv"), { components: count });
    // Each blob has 30 points with standard deviation 0.5. The standard error is then 0.09 for a fitted mean, and 0.065
    // for a fitted standard deviation.
    const blobs = components.toSorted((a, b) => a.mean[0] + 2 * a.mean[1] - b.mean[0] - 2 * b.mean[1]);
    expectClose(
      blobs.map(({ mean }) => mean),
      [0, 0, 4, 0, 0, 4],
      (3 * 0.09) / 5,
    );
    for (const { covariance } of blobs) expect(Math.abs(Math.sqrt(covariance[0][0]) - 0.5)).toBeLessThan(3 * 0.065);
    expect(notes).toContain("The fit left out 1 point far from all others: (999, 999) in row 91");
  });

  test.each([
    ["grid25.csv", 25, 0.075],
    ["far-apart.csv", 2, -3.325],
  ])("finds the clusters of %s", (name, count, logLikelihood) => {
    const { components } = imported(own(name));
    expect(components).toHaveLength(count);
    expect(meanLogLikelihood(own(name), components)).toBeCloseTo(logLikelihood, 2);
  });

  test("keeps a constant column, and says so", () => {
    const { means, notes } = imported(own("constant-column.csv"));
    expectClose(
      means.map((mean) => mean[2]),
      [7, 7, 7],
      1e-12,
    );
    expect(notes).toMatch(/Column "x3".*the same value/);
    expect(notes).not.toContain("Standardise");
  });
});

describe("two blobs", () => {
  const BLOBS = [-0.1788, -0.1436, 4.153, 0.8323];

  test.each([
    ["rownames-column.csv", {}, /"rownames" was read as an index/],
    ["label-column.csv", {}, /"label" was read as group labels/],
    ["time-named-samples.csv", {}, /"samples".*--time-column/],
    ["x-and-y-lists.json", {}, /40 points in 2-D/],
    ["pandas-default.json", {}, /40 points in 2-D/],
    ["points.mat", {}, /40 points in 2-D/],
    ["one-point-per-column.txt", { transpose: true }, /40 points in 2-D/],
    ["embedding-and-times.npz", { array: "pcs" }, /"sample_labels"/],
  ])("are found in %s", (name, options, note) => {
    const { means, notes } = imported(own(name), options);
    expectClose(means, BLOBS, 1e-4);
    expect(notes).toMatch(note);
  });

  test.each([
    ["times-unsorted.csv", {}],
    ["time-named-samples.csv", { timeColumn: "samples" }],
    ["label-column.csv", { where: { label: 1 } }],
    ["embedding-and-times.npz", { array: "pcs", timeColumn: "sample_labels" }],
  ])("are one in %s with %j", (name, options) => expectClose(imported(own(name), options).means, BLOBS.slice(2), 1e-4));

  test("lose a row that has a missing value", () =>
    expect(imported(own("missing-row.csv")).notes).toMatch(/^39 points in 2-D[^]*1 row of 40 was dropped/));
});

test.each([
  ["one-point-per-column.txt", /looks transposed.*--transpose/],
  ["embedding-and-times.npz", /"pcs" \(40, 2\) and "sample_labels" \(40\).*--array/],
  ["points.pt", /PyTorch.*numpy\.save\(.*torch\.load/],
  ["octave-text-mixture.mat", /Octave's text format.*save\("-v7"/],
])("%s is refused with the remedy", (name, message) => expect(() => readProblem(own(name))).toThrow(message));

describe("a mixture", () => {
  test.each([
    ["mu-sigma-diagonal.json", [0.1, 0, 0, 0.2, 0.3, 0, 0, 0.4]],
    ["mu-sigma-1d.json", [0.1, 0.3]],
  ])("with the sigma of %s may have variances or deviations", (name, entries) => {
    const widths = (options) => imported(own(name), options).components.map(({ covariance }) => covariance);
    expectClose(widths(), entries, 0);
    expectClose(
      widths({ sigmaIs: "deviation" }),
      entries.map((entry) => entry ** 2),
      1e-16,
    );
    expect(imported(own(name)).notes).toContain("--sigma-is");
    expect(inspect(own(name), { inLab: true }).question.answers).toHaveLength(2);
    expect(inspect(own(name), { inLab: true, sigmaIs: "variance" }).question).toBeUndefined();
  });

  test.each([
    ["mu-sigma-numpy-order.json", /full covariances/],
    ["priors.json", /full covariances/],
    ["log-weights.json", /logarithms/],
    ["mixture-unnamed-arrays.npz", /From their shapes/],
  ])("is read from %s", (name, note) => {
    const { problem, notes } = imported(own(name));
    expectClose(
      problem.target.components.map(Object.values),
      [
        [0.2, 0, 1, 1, 0.3, 0.3, 0.5],
        [0.3, 4, 2, 0.5, 0.2, 0.2, 2],
        [0.5, 1, 5, 0.2, 0, 0, 0.3],
      ],
      1e-15,
    );
    expect(notes).toMatch(note);
  });
});

describe("what other programs saved", () => {
  const POINTS = [0.5, -1, 1.5, 2, -2.25, 0.125, 3, 4.5];
  const pointsIn = async (name, request) => interpret(await unpack(saved(name)), request).contents;

  test.each([...savedAs("points"), ...savedAs("transposed")])("%s holds the points", async (name) => {
    const { slices, dimension, coordinates } = await pointsIn(name, { transpose: name.startsWith("transposed") });
    expect([dimension, [...slices[0].x]]).toEqual([2, POINTS]);
    expect(coordinates).toEqual(/values|v4|octave|bfloat/.test(name) ? undefined : ["left", "right"]);
  });

  test.each(savedAs("mixture"))("%s holds the mixture", (name) =>
    expectClose(
      interpret(saved(name)).contents.components.map(Object.values),
      [
        [0.25, 3, 0.5, 1, 0.5, 0.5, 0.5],
        [0.5, 3, -0.5, 1, 0, 0, 4],
        [0.25, 1, 2, 0.25, -0.125, -0.125, 1.0625],
      ],
      1e-7,
    ),
  );

  test.each("i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 >f2 >i2 longdouble".split(" "))("NumPy's %s is read", async (array) =>
    expect([...(await pointsIn("types.npz", { array })).slices[0].x]).toEqual(
      POINTS.map((value) => 8 * Math.abs(value)),
    ),
  );

  test("a workbook says which sheet was taken, and another can be chosen", async () => {
    const book = await unpack(saved("points-pandas.xlsx"));
    expect(interpret(book).notes[0]).toMatch(/The sheet "Data" was read.*--sheet/);
    expect(interpret(book, { sheet: "scaled" }).contents.slices[0].x[0]).toBe(5);
    expect(() => interpret(book, { sheet: "Other" })).toThrow('Give "Notes", "Data" or "Scaled"');
    await expect(unpack(saved("points-pandas.xlsx").subarray(0, -30))).rejects.toThrow(/cut off/);
  });

  test.each([
    ["refused-torch.pt", /PyTorch/],
    ["refused-torch-old.pt", /PyTorch/],
    ["refused-r.rds", /R data file.*readRDS/],
    ["refused-octave.mat", /Octave/],
  ])("%s is known by its contents", (name, message) => expect(() => interpret(saved(name))).toThrow(message));

  test.each([
    ["cells.h5ad", /read_h5ad/],
    ["cells.H5", /h5py/],
    ["cells.parquet", /read_parquet/],
    ["cells.rds", /readRDS/],
  ])("%s is known by its name, unless it can be read", (fileName, message) => {
    expect(() => interpret(Uint8Array.of(0xfc, 55, 122, 88, 90, 0), { fileName })).toThrow(message);
    expect(interpret("1,2\n3,4", { fileName }).contents.dimension).toBe(2);
  });

  test("a file that is compressed with xz is named, with what to do if R wrote it", () =>
    expect(() => interpret(Uint8Array.of(0xfd, 55, 122, 88, 90, 0))).toThrow(/xz.*Unpack it.*write\.csv/));
});

test("a problem that was standardised from unnamed columns does not ask for a table with their names", () => {
  const table = ["x1,x2", ...Array.from({ length: 30 }, (_, n) => [50 + Math.sin(n), Math.cos(3 * n)])].join("\n");
  const { problem } = imported(table, { standardise: true, components: 1 });
  const { notes } = imported(table, { into: problem });
  expect(notes).toContain("If they are in the original data's units, convert them as the problem's description says.");
});
