import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { posteriorOf } from "../bridge/density.ts";
import { mixtureOf } from "../bridge/mixture.ts";
import { diagonalRows, range, scaled, scaledIdentityRows, sum, zeros } from "../linalg/vector.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { normalVector } from "../sampling/noise.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";
import { allRowsOf } from "./cloud.ts";
import { condensed } from "./condense.ts";
import { expectation, maximisation } from "./em.ts";
import { halfEnergyDistances } from "./energy-distance.ts";
import { fitMixture } from "./fit-mixture.ts";
import { gaussianOf, logDensitiesAt } from "./gaussian-sums.ts";

const cloudOf = (rows, weights = rows.map(() => 1)) => ({
  dimension: rows[0].length,
  points: Float64Array.from(rows.flat()),
  weights: Float64Array.from(weights),
});
const logLikelihoodOf = (components, rows) =>
  sum(rows.map(posteriorOf(mixtureOf(components))).map(({ logDensity }) => logDensity)) / rows.length;
const around = (means, covariance) => means.map((mean) => ({ weight: 1, mean, covariance }));
const blobs = (scale = 1) =>
  around(
    [
      [0, 0],
      [4 * scale, 0],
      [0, 4 * scale],
    ],
    scaledIdentityRows(2, (0.5 * scale) ** 2),
  );
const grid = (side) =>
  around(
    range(side ** 2).map((k) => [k % side, Math.floor(k / side)]),
    scaledIdentityRows(2, 0.005),
  );

test.each([1, 2, 3, 5, 8, 13])("the blocked loops equal the plain formulas in %i dimensions", (dimension) => {
  const rows = range(103).map((n) => normalVector(1, n, 0, dimension).map((value, j, all) => 50 + value + all[0] * j));
  const cloud = cloudOf(
    rows,
    rows.map((_, n) => 1 + (n % 4)),
  );
  const gaussian = gaussianOf(cloud, { rows: allRowsOf(cloud), values: cloud.weights }, zeros(dimension));
  const { mean, covariance } = weightedMoments(rows, [...cloud.weights]);
  expectClose([gaussian.mean, gaussian.covariance], [mean.toList(), covariance.toList()], 1e-9);
  const expected = rows.map(posteriorOf(mixtureOf([gaussian]))).map(({ logDensity }) => logDensity);
  expectClose(logDensitiesAt(cloud, allRowsOf(cloud), { ...gaussian, weight: 1 }), expected, 1e-11);
});

test("a condensed cloud has fewer points, and the same likelihood and next step", () => {
  const truth = around(
    [0, 0.5, 9].map((place) => zeros(12).fill(place)),
    scaledIdentityRows(12, 1),
  ).map((each) => ({ ...each, weight: 1 / 3 }));
  const task = {
    cloud: cloudOf(sampleMixture(mixtureOf(truth), 900, 1)),
    ridge: zeros(12),
    leastMass: 0,
    spend: () => undefined,
  };
  const fit = expectation(task, truth);
  const small = condensed(fit);
  const next = maximisation(task, fit.shares);
  expect(small.cloud.weights.length).toBeLessThan(700);
  expectClose(
    maximisation({ ...task, cloud: small.cloud }, small.shares).map(Object.values),
    next.map(Object.values),
    1e-9,
  );
  expectClose(expectation(task, next, small).logLikelihood, expectation(task, next).logLikelihood, 1e-9);
});

// The best fit has at least the likelihood of the mixture that the points were drawn from.
test.each([
  [
    "long thin clusters side by side",
    around(
      range(4).map((k) => [0, k]),
      diagonalRows([100, 0.01]),
    ),
    800,
  ],
  [
    "long thin clusters that cross",
    [1, -1].flatMap((slope) =>
      around(
        [[0, 0]],
        [
          [25, slope * 24.99],
          [slope * 24.99, 25],
        ],
      ),
    ),
    400,
  ],
  [
    "clusters a million widths apart",
    around(
      [
        [0, 0],
        [1e3, 0],
        [0, 1e3],
      ],
      scaledIdentityRows(2, 1e-6),
    ),
    150,
  ],
  ["tiny units", blobs(1e-7), 150],
  ["huge units", blobs(1e7), 150],
  [
    "unlike units",
    around(
      [
        [0, 0],
        [0, 0.05],
      ],
      diagonalRows([1e8, 2.5e-5]),
    ),
    200,
  ],
  ["a small cluster beside a large one", [{ ...blobs()[0], weight: 100 }, blobs()[1]], 2000],
  ["49 clusters on a grid", grid(7), 2000],
  [
    "six clusters in 20 dimensions",
    around(
      range(6).map((k) => scaled(normalVector(2, k, 0, 20), 3)),
      scaledIdentityRows(20, 1),
    ),
    4000,
  ],
])("%s are found, with their count or without", (_, truth, size) => {
  const rows = sampleMixture(mixtureOf(truth), size, 1);
  for (const count of [truth.length, undefined]) {
    const { components, strays } = fitMixture(cloudOf(rows), { count, seed: 0 });
    expect([components.length, strays]).toEqual([truth.length, []]);
    expect(logLikelihoodOf(components, rows)).toBeGreaterThan(logLikelihoodOf(truth, rows));
  }
});

const base = sampleMixture(mixtureOf(blobs()), 120, 2);

test.each([
  ["each point five times", base.flatMap((row) => Array(5).fill(row)), 3],
  ["one point forty times", [...base, ...Array(40).fill([2, 2])], 4],
  ["whole numbers", sampleMixture(mixtureOf(blobs(4)), 3000, 3).map((row) => row.map(Math.round)), 3],
  ["three places only", range(60).map((n) => blobs()[n % 3].mean), 3],
  ["a column that is the sum of two others", base.map(([x, y]) => [x, y, x + y]), 3],
])("%s do not mislead the count", (_, rows, count) =>
  expect(fitMixture(cloudOf(rows), { seed: 0 }).components).toHaveLength(count),
);

test.each([
  [
    "three far points",
    [
      [60, 0],
      [-999, -999],
      [1e9, 3],
    ],
    3,
  ],
  ["one far value that is repeated", Array(3).fill([-999, -999]), 3],
  ["a far cluster", range(10).map((n) => normalVector(4, n, 0, 2).map((value) => 500 + value)), 0],
])("of %s, so many are strays", (_, extra, count) =>
  expect(fitMixture(cloudOf([...base, ...extra]), { seed: 0 }).strays).toEqual(
    range(count).map((n) => base.length + n),
  ),
);

test("a large cloud's count is chosen on a subset, all of it is fitted, and progress only rises", () => {
  const shares = [];
  const fit = fitMixture(cloudOf(sampleMixture(mixtureOf(blobs()), 30_000, 4)), {
    seed: 0,
    onProgress: (share) => shares.push(share),
  });
  expect([fit.components.length, fit.searched, fit.fitted, shares.at(-1)]).toEqual([3, 20_000, 30_000, 1]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});

test("half the energy distance is that of the closed form", () => {
  const [x, same, shifted] = [0, 0, 1].map((mean, seed) =>
    cloudOf(range(3000).map((n) => [mean + normalVector(seed, n, 0, 1)[0]])),
  );
  // E|N(1, 2)| − E|N(0, 2)| is 0.2709. With 3,000 points each, the standard errors are about 0.0004 and 0.014.
  const [none, some] = halfEnergyDistances(x, [same, shifted]);
  expect(Math.abs(none)).toBeLessThan(4 * 0.0004);
  expect(Math.abs(some - 0.2709)).toBeLessThan(4 * 0.014);
});
