import { readFileSync } from "node:fs";
import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { forRandomCases } from "../../../test/support/random-problem.ts";
import { mixtureOf } from "../../math/bridge/mixture.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { encodeProblem } from "../../problem/decode.ts";
import { InputError } from "../../problem/input-error.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { flatForm } from "../export/flat.ts";
import { npzChunks } from "../export/npz.ts";
import { readProblem } from "../problem-file.ts";
import { formatCsv } from "../text/csv.ts";
import { assemble } from "./assemble.ts";
import { interpret } from "./interpret.ts";

const numpy = (name) => readFileSync(`test/fixtures/numpy/${name}`);
const read = (value, options) => readProblem(value.length === undefined ? JSON.stringify(value) : value, options);
const covariancesOf = (value, options) =>
  read(value, options).problem.target.components.map(({ covariance }) => covariance);
const e1 = PRESETS["e1-baseline"]();

const weights = [0.25, 0.5, 0.25];
const means = [
  [3, 0.5],
  [3, -0.5],
  [1, 2],
];
const covs = [
  [
    [0.5, 0.125],
    [0.125, 0.25],
  ],
  [
    [1, 0],
    [0, 2],
  ],
  [
    [0.75, -0.25],
    [-0.25, 0.5],
  ],
];
const components = weights.map((weight, k) => ({ weight, mean: means[k], covariance: covs[k] }));
const diagonals = (rows) =>
  rows.map(([a, b]) => [
    [a, 0],
    [0, b],
  ]);
const POINTS = [
  [0.5, -1],
  [1.5, 2],
  [-2.25, 0.125],
];

describe("a mixture", () => {
  test.each([
    ["the paper's names", { weights, means, covs }],
    ["scikit-learn's", { weights_: weights, means_: means, covariances_: covs, covariance_type: "full", n_iter_: 4 }],
    [
      "MATLAB's",
      {
        ComponentProportion: weights,
        mu: means,
        Sigma: [0, 1].map((i) => [0, 1].map((j) => covs.map((c) => c[i][j]))),
      },
    ],
    ["a stored .npz", numpy("stored.npz")],
    ["a deflated .npz in float32 and Fortran order", numpy("deflated-fortran-float32.npz")],
    ["gzip", gzipSync(Buffer.from(JSON.stringify({ Weights: [1, "2", 1], MEANS: means, covs })))],
  ])("under %s becomes the target of a free bridge", (_, input) => {
    const { problem, notes } = read(input);
    expect(problem).toMatchObject({
      target: { components },
      source: { position: [0, 0] },
      protocol: { breaks: [0, 1] },
    });
    expect(notes[0]).toBe("A mixture of 3 Gaussians in 2-D, with full covariances.");
  });

  test.each([
    [{ covariances: covs[0] }, Array(3).fill(covs[0])],
    [
      {
        covariances: [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
      },
      diagonals([
        [1, 2],
        [3, 4],
        [5, 6],
      ]),
    ],
    [
      { covariances: [1, 2, 3] },
      diagonals([
        [1, 1],
        [2, 2],
        [3, 3],
      ]),
    ],
    [
      {
        Sigma: [
          [
            [1, 3, 5],
            [2, 4, 6],
          ],
        ],
      },
      diagonals([
        [1, 2],
        [3, 4],
        [5, 6],
      ]),
    ],
    [
      {
        Sigma: [
          [1, 3, 5],
          [2, 4, 6],
        ],
      },
      diagonals([
        [1, 2],
        [3, 4],
        [5, 6],
      ]),
    ],
    [{ Sigma: covs[0] }, Array(3).fill(covs[0])],
    [{ Sigma: [1, 2] }, diagonals(Array(3).fill([1, 2]))],
  ])("may have the covariances %j", (given, expected) => {
    expect(
      covariancesOf({ ...given, ...(given.Sigma ? { ComponentProportion: weights, mu: means } : { weights, means }) }),
    ).toEqual(expected);
  });

  test("from MATLAB may have lost its axes of length 1", () => {
    expect(covariancesOf({ ComponentProportion: 1, mu: [1, 2], Sigma: covs[0] })).toEqual([covs[0]]);
    expect(covariancesOf({ ComponentProportion: [0.5, 0.5], mu: [1, 2], Sigma: [3, 4] })).toEqual([[[3]], [[4]]]);
  });

  test("with two readings needs its type", () => {
    const doubtful = { weights: [1, 1], means: means.slice(1), covariances: covs[0] };
    expect(() => read(doubtful)).toThrow(/covariances can be read in two ways.*covariance_type/);
    expect(() => read({ ComponentProportion: [1, 1], mu: means.slice(1), Sigma: covs[0] })).toThrow(
      /Sigma can be read in two ways/,
    );
    expect(covariancesOf({ ...doubtful, covariance_type: "tied" })).toEqual([covs[0], covs[0]]);
    expect(covariancesOf(doubtful, { covarianceType: "diag" })).toEqual(diagonals(covs[0]));
  });

  test("joins a problem as its target or its source", () => {
    expect(read({ weights, means, covs }, { into: e1 }).problem).toEqual({ ...e1, target: { components } });
    expect(read({ weights, means, covs }, { into: e1, as: "source" }).problem).toEqual({
      ...e1,
      source: { kind: "mixture", components },
    });
  });
});

describe("the flat form", () => {
  test("is read from an .npz, with sigma as the drift", () => {
    expect(read(numpy("flat.npz")).problem).toMatchObject({
      protocol: {
        intervals: [
          {
            beta: [
              [3, 0],
              [0, 4],
            ],
            nu: [1, 2],
            sigma: [
              [0, 1],
              [0, 0],
            ],
            kappa: 1,
          },
        ],
      },
      source: { position: [5, 6] },
    });
  });

  test("round-trips exactly, and warns of what it cannot hold", () =>
    forRandomCases(({ problem }) => {
      const { text, warnings } = flatForm(problem);
      const back = read(text).problem;
      expect(back.protocol.intervals).toEqual(
        problem.protocol.intervals.map((interval) => ({ ...interval, kappa: 1 })),
      );
      expect(back.target).toEqual(problem.target);
      expect(warnings).toHaveLength(problem.source.kind === "point" ? 2 : 3);
    }));
});

describe("points", () => {
  test.each([
    ["no header", "0.5,-1\n1.5,2\n-2.25,0.125"],
    ["a header, CRLF and blank rows", "x,y\r\n0.5,-1\r\n\r\n1.5,2\r\n,\r\n-2.25,0.125\r\n"],
    ["pandas' index", ",a,b\n0,0.5,-1\n1,1.5,2\n2,-2.25,0.125\n"],
    ["pandas' index and default names", ",0,1\n0,0.5,-1\n1,1.5,2\n2,-2.25,0.125\n"],
    ["pandas' default names", "0,1\n0.5,-1.0\n1.5,2.0\n-2.25,0.125\n"],
    ["pandas' index twice", ",Unnamed: 0,a,b\n0,0,0.5,-1\n1,1,1.5,2\n2,2,-2.25,0.125\n"],
    ["a comment after each", "x,y\n0.5,-1 # first\n1.5,2 # second\n-2.25,0.125 # third point"],
    ["a number in the title", "Run,3\nx,y\n0.5,-1\n1.5,2\n-2.25,0.125"],
    ["names in a comment", "# time x_2 x_1\n1 -1 0.5\n1 2 1.5\n1 0.125 -2.25"],
    ["a dash of Windows-1252 for a minus", Buffer.from("0.5,\x961\n1.5,2\n\x962.25,0.125", "latin1")],
    ["R's row names", '"x" "y"\n"1" 0.5 -1\n"2" 1.5 2\n"3" -2.25 0.125\n'],
    ["a title and comments", "Run 3, of 2026\n# made by hand\nx\ty\n0.5\t-1\n# more\n1.5\t2\n-2.25\t0.125"],
    ["semicolons and decimal commas", "\ufeffsep=;\nx;y\n0,5;-1\n1,5;2\n−2,25;0,125\n"],
    ["spaces and decimal commas", "0,5  -1\n1,5   2\n-2,25 0,125\n"],
    ["quotes and a column of names", 'name,x,y\n"a, b","0.5",-1\nc,1.5,2\nd,-2.25,0.125,\n'],
    ["the columns in another order, in a Markdown fence", "```csv\ny,x\n-1,0.5\n2,1.5\n0.125,-2.25\n```\n"],
    ["the first row on the line of the fence", "```0.5,-1\n1.5,2\n-2.25,0.125```"],
    ["the header on the line of the fence", "```y,x\n-1,0.5\n2,1.5\n0.125,-2.25```"],
    ["JSON in a fence of one line", "```" + JSON.stringify(POINTS) + "```"],
    ["JSON", JSON.stringify(POINTS)],
    ["numpy.savetxt", numpy("points.txt")],
    [".npy", numpy("points.npy")],
    [".npy in Fortran order, big-endian float32", numpy("points-fortran-big-endian.npy")],
  ])("with %s become the source", (_, input) =>
    expect(read(input, { into: e1 }).problem.source).toEqual({ kind: "samples", points: POINTS }),
  );

  test("become a fitted target, whose count BIC finds and whose seed fixes it", () => {
    const truth = components.map((component, k) => ({ ...component, mean: [6 * k, 0], weight: [0.5, 0.3, 0.2][k] }));
    const table = formatCsv(sampleMixture(mixtureOf(truth), 2000, 1));
    const fitted = read(table).problem.target.components;
    // The least certain number is the variance 2, from 600 points: its standard error is 0.12.
    expectClose(
      fitted.map(({ weight, mean, covariance }, k) =>
        [weight, mean, covariance].flat(2).map((value, i) => value - Object.values(truth[k]).flat(2)[i]),
      ),
      Array(21).fill(0),
      4 * 0.12,
    );
    expect(read(table).problem.target.components).toEqual(fitted);
    expect(covariancesOf(table, { components: 2 })).toHaveLength(2);
  });

  test("round-trip exactly through CSV and .npz", () => {
    const row = fc.array(fc.double({ min: -1e15, max: 1e15, noNaN: true }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 40 }), (rows) => {
      const data = Float64Array.from(rows.flat());
      const npz = Buffer.concat([...npzChunks([{ name: "x", shape: [rows.length, 3], pieces: [data] }])]);
      for (const input of [npz, formatCsv([["a", "b", "c"], ...rows])])
        expect(interpret(input).contents.slices[0].x).toEqual(data);
    });
    fc.assert(property, { seed: 1 });
  });
});

function zipBomb(lying) {
  const bytes = Buffer.from(zipSync({ "x.npy": new Uint8Array(70 * 2 ** 20) }, { level: 1 }));
  if (lying) for (const at of [22, bytes.lastIndexOf("PK\x01\x02") + 24]) bytes.writeUInt32LE(100, at);
  return bytes;
}

test.each([
  [
    () => ({
      weights,
      means,
      covs: covs.with(1, [
        [1, 2],
        [2, 1],
      ]),
    }),
    /^covs\[1\] is not positive definite/,
  ],
  [
    () => ({
      weights,
      means,
      covs: covs.with(2, [
        [1, 0.5],
        [0, 1],
      ]),
    }),
    /^covs\[2\] is not symmetric/,
  ],
  [() => ({ weights, means: means.with(1, [null, 0]), covs }), /^means\[1\]\[0\] is null/],
  [() => ({ weights, means: means.with(1, [0]), covs }), /^means\[1\] is not a list of 2/],
  [() => "{weights: [1], means: [[0, NaN]], covs: [1]}", /^means\[0\]\[1\] is NaN/],
  [() => ({ weights: [1, -1, 1], means, covs }), /^weights\[1\] is -1/],
  [() => ({ weights: [1, 1], means, covs }), /there are 2 weights/],
  [() => ({ weights, means, covariances: covs, covariance_type: "diag" }), /make it \(3, 2\) for diag/],
  [() => ({ weights, means }), /^covs is missing/],
  [
    () => ({ weights, means, covs, breaks: [0, 1], nu: [[0, 0]], beta: [[1, -1]] }),
    /^beta\[0\] has a negative eigenvalue/,
  ],
  [() => ({ weights, means, covs, breaks: [0, 2, 1], nu: means.slice(1), beta: 1 }), /breaks\[2\] is 1/],
  [() => ({ colour: "red" }), /none of the fields/],
  [() => "1,oops\n3,4\n5,6", /^Line 1, column 2 is "oops"/],
  [() => "x,y\n0.5,\n1.5,", /^Column 2 is named "y" but is empty/],
  [() => "left,right\n", /has the header "left,right" but no rows of numbers\. Add one point per row/],
  [() => "# x y\n", /has the header "x y" but no rows/],
  [() => "Cloud A\n1,2\n3,4\nCloud B\n5,6\n7,8", /^Line 4, column 1 is "Cloud B"/],
  [() => "1,2\n3,1e300", /^Line 2, column 2 is "1e300"\. Write a number of at most 1e\+15/],
  [() => "1,2\n3,4,5\n5,6", /^Line 2 has 3 values/],
  [() => "1.234;2,5\n3;4", /1234 with a decimal comma\. Add --decimal/],
  [() => "1,2\n1,2\n1,2\n1,2", /too few distinct points/],
  [() => numpy("pickled.npz"), /^covs holds pickled Python objects/],
  [() => numpy("points.npy").subarray(0, 150), /cut off/],
  [() => numpy("stored.npz").subarray(0, 500), /cut off/],
  [() => Buffer.from("MATLAB 5.0 MAT-file"), /MAT file that is cut off/],
  [() => zipBomb(false), /unpacks to more than the limit of 64 MB/],
  [() => zipBomb(true), /unpacks to more than the limit of 64 MB/],
  [() => gzipSync(new Uint8Array(70 * 2 ** 20), { level: 1 }), /unpacks to more than the limit/],
])("refusal %#: %s", (input, message) => expect(() => read(input())).toThrow(message));

test("points that do not suit the problem are refused", () => {
  expect(() => read("1,2,3\n4,5,6", { into: e1 })).toThrow(/is 3-D, but the problem .* is 2-D/);
  expect(() => read("1,2.5\n".repeat(10_001), { into: e1 })).toThrow(/limit of 10,000 starts/);
});

test("any bytes give a problem or a clear refusal", () => {
  const seeds = [
    ...["stored.npz", "deflated-fortran-float32.npz", "flat.npz", "points.npy", "points.txt"].map(numpy),
    ..."points-scipy-v4.mat mixture-scipy.mat mixture-octave.mat mixture-torch.safetensors points-labelled.npz points-pandas-split.json points-pandas-columns.json mixture-r.json"
      .split(" ")
      .map((name) => readFileSync(`test/fixtures/saved-by/${name}`)),
    Buffer.from(flatForm(e1).text),
    Buffer.from(",x;y\n0,5;1\n2;3"),
  ];
  const mutated = fc
    .tuple(fc.constantFrom(...seeds), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }))
    .map(([bytes, changes]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, byte] of changes) copy[at % copy.length] = byte;
      return copy;
    });
  const property = fc.property(
    fc.oneof(fc.uint8Array(), fc.json(), fc.string({ unit: fc.constantFrom(...'01.,;-e \n\t"#x') }), mutated, mutated),
    (input) => {
      try {
        expect(encodeProblem(readProblem(input).problem).format).toBe("bridge-lab");
      } catch (error) {
        expect(error, error.stack).toBeInstanceOf(InputError);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6000 });
});

test("text in a CSV cell stays text", () => {
  expect(
    formatCsv([
      ["=1+1", 'a,"b"', -1, "@x"],
      [" -2", "a;b", -0, null],
    ]),
  ).toBe(`"'=1+1","a,""b""",-1,"'@x"\n"' -2","a;b",-0.0,\n`);
});

test.each([
  ["Größe 1\n2,59\n-1,068\n3\n", 1, [2.59, -1.068, 3], "decimal marks"],
  ["2,59\n-0,5\n", 1, [2.59, -0.5], "decimal marks"],
  ["2,59\n-1,5\n", 2, [2, 59, -1, 5], "two whole numbers"],
  ["row,col\n2,05\n3,10\n", 2, [2, 5, 3, 10], undefined],
])("rows of one comma each are told apart: %j", (text, dimension, values, note) => {
  const { contents, notes } = interpret(text);
  expect([contents.dimension, [...contents.slices[0].x]]).toEqual([dimension, values]);
  expect(notes.join().match(/decimal marks|two whole numbers/)?.[0]).toBe(note);
});

test.each([
  ['<svg xmlns="http://www.w3.org/2000/svg"><path d="M 1 2 3 4"/></svg>', "is a web page or a drawing"],
  ['[{ "t": 0.5, "points": [[1, 2]] }]', "is a list of probes"],
])("a wrong file is named for what it is: %s", (text, message) => expect(() => interpret(text)).toThrow(message));

test("data in units far from the noise's get a note", () => {
  const notesFor = (variance) =>
    assemble(interpret(`{"weights":[1],"means":[[0,0]],"covs":[[[1,0],[0,${variance}]]]}`).contents).notes.join();
  expect(notesFor(1e8)).toContain("Standardise");
  expect(notesFor(1e-6)).toContain("Standardise");
  expect(notesFor(9)).not.toContain("Standardise");
});

test.each(["#DIV/0!", "#N/A"])("a spreadsheet's %s in a lone column is a missing value, not a comment", (cell) =>
  expect(interpret(`# NOTE\nx\n1.5\n${cell}\n2.5\n`).notes).toEqual([
    expect.stringContaining("1 row of 3 was dropped"),
  ]),
);
