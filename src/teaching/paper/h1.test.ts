import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { experiments } from "../../../test/support/vectors.ts";
import { parseMatrixText } from "../../formats/import/matrix-text.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { blockVariancesAt, branchingTimes } from "../../math/metrics/branching.ts";
import { costsOf } from "../../math/metrics/costs.ts";
import { blocksOf, blockStiffness } from "../../math/model.ts";
import { moveRelease, releaseOf, setBlockStiffness } from "../../problem/edits/blocks.ts";
import { h1Problem, h1Ramp } from "../../problem/presets/h1.ts";
import { runH1 } from "./experiments.ts";

const B2 = { dimension: 16, branches: 4, locals: 2, protocol: "B2" };

test.each(experiments.h1)("H1 $protocol at d = $d, B = $branches, L = $locals meets its row to 10⁻⁶", (row) => {
  const problem = h1Problem({ ...row, dimension: row.d });
  const bridge = solveBridge(problem);
  const found = [
    costsOf(bridge).guideCost,
    costsOf(bridge, (time) => h1Ramp(row.d, time)).guideCost,
    ...branchingTimes(
      bridge,
      problem.blocks.map(({ size }) => size),
      [1],
    ),
  ];
  expectClose(
    found.map((value, i) => value - [row.guideCost, row.rampGuideCost, row.branchingTime][i]),
    [0, 0, 0],
    1e-6,
  );
});

test("particles follow the block variances, and the noise band is that of perfect draws", () => {
  const { particleCheck } = runH1(B2);
  expectClose(blockVariancesAt(solveBridge(h1Problem(B2)), [2, 4, 10], 1), [0.02, 2.1296, 0.68625], 1e-12);
  // The sample variance of a Gaussian has a relative standard error of √(2/N), and a block's variance has at most that.
  // The check uses a time before the last Euler steps widen the trunk.
  particleCheck.exactVariances[15].forEach((exact, block) =>
    expectClose(particleCheck.sampledVariances[15][block], exact, 4 * Math.sqrt(2 / 1024), "", 0),
  );
  // The band's ends are quantiles of 200 simulated errors, and each has a standard error of 0.0013.
  expectClose(particleCheck.modeErrors.at(-1).band, [0.016, 0.044], 4 * 0.0013);
});

test("the release moves over the intervals, and a block's stiffness is set alone", () => {
  const problem = h1Problem(B2);
  const branch = blocksOf(problem)[1];
  const schedule = ({ protocol }) => protocol.intervals.map(({ beta }) => blockStiffness(beta, branch)).join("");
  expect([releaseOf(problem), schedule(moveRelease(9)(problem)), schedule(moveRelease(2)(problem))]).toEqual([
    6,
    "666666666111",
    "661111111111",
  ]);
  const changed = setBlockStiffness([0], branch, 9)(problem).protocol.intervals[0].beta;
  expect(changed.map((row, i) => row[i]).slice(0, 7)).toEqual([0.5, 0.5, 9, 9, 9, 9, 4]);
});

test.each([
  ["a spreadsheet", "1.5\t-2\r\n3\t0.004\r\n"],
  ["a spreadsheet with decimal commas", "1,5\t−2\n3\t0,004"],
  ["semicolons", "1,5;-2\n3;0,004"],
  ["CSV", "1.5,-2\n3,4e-3"],
  ["NumPy's print", "[[ 1.5e+00 -2.0e+00]\n [ 3.0e+00\n   4.0e-03]]"],
  ["NumPy's repr", "array([[ 1.5  , -2.   ],\n       [ 3.   ,  0.004]], dtype=float32)"],
  ["MATLAB's source", "[1.5 -2; 3, .004]"],
  ["MATLAB's display", "    1.5000   -2.0000\n    3.0000    0.0040\n"],
])("a matrix pastes from %s", (_, text) =>
  expect(parseMatrixText(text, 2)).toEqual([
    [1.5, -2],
    [3, 0.004],
  ]),
);

test.each([
  ["[[1 ... 2]\n [3 ... 4]]", /shortened.*tolist/],
  ["a\tb\n1\t2", /"a" where a number should be/],
  ["1 2 3\n4 5 6", /6 numbers in 2 rows\. Paste 2 rows of 2/],
])("the paste %j is refused", (text, message) => expect(() => parseMatrixText(text, 2)).toThrow(message));
