/** Right and wrong samples of known targets, to measure what the grader can see. */

import { solveBridge } from "../../src/math/bridge/bridge.ts";
import { asMixture, mixtureOf, momentsOf } from "../../src/math/bridge/mixture.ts";
import { sampleErrors } from "../../src/math/checks/sample-errors.ts";
import { norm, plus, range, scaled, scaledIdentityRows, zeros } from "../../src/math/linalg/vector.ts";
import { sampleMixture } from "../../src/math/sampling/expectation.ts";
import { normalVector, uniformPair } from "../../src/math/sampling/noise.ts";
import { equalComponents, evenProtocol, onCircle, problemOf } from "../../src/problem/presets/build.ts";

const DEVIATION = 0.2;
const around = (means) => equalComponents(means, scaledIdentityRows(means[0].length, DEVIATION ** 2));

export const TARGETS = {
  "a ring of eight in 2-D": around(range(8).map((k) => onCircle(4, k / 8))),
  "eight clusters in 16-D": around(range(8).map((k) => normalVector(5, k, 0, 16))),
  "one Gaussian in 2-D": around([zeros(2)]),
  "one Gaussian in 16-D": around([zeros(16)]),
};
const ALL = Object.keys(TARGETS);
const MIXTURES = ALL.slice(0, 2);
const GAUSSIANS = ALL.slice(2);

export const bridgeTo = (components) =>
  solveBridge(
    problemOf({
      protocol: evenProtocol(1, () => ({ nu: scaled(components[0].mean, 0) })),
      source: { kind: "point", position: scaled(components[0].mean, 0) },
      target: { components },
    }),
  );

/** Each point is a centre, plus what `change` makes of a standard normal, a uniform and the centre's number. */
const withNoise = (change) => (components, count, seed) =>
  range(count).map((i) => {
    const [choice, uniform] = uniformPair(seed, i, 0);
    const k = Math.floor(choice * components.length);
    const { mean } = components[k];
    return plus(mean, change(normalVector(seed, i, 1, mean.length), uniform, k), DEVIATION);
  });
const perfect = withNoise((z) => z);
const row = (name, on, fails, draw, count = 1000) => ({ name, on, fails, draw, count });

/** `fails` lists tests that must fail. None may if it is empty. */
export const RIGHT_AND_WRONG = [
  row("perfect samples", ALL, [], perfect),
  row("20 perfect samples", ALL, [], perfect, 20),
  row("perfect samples to three decimals", ALL, [], (...args) =>
    perfect(...args).map((x) => x.map((value) => Number(value.toFixed(3)))),
  ),
  row("one Gaussian of the right moments", MIXTURES, ["logDensity", "strays", "kernelDistance"], (target, ...rest) =>
    sampleMixture(asMixture(momentsOf(mixtureOf(target))), ...rest),
  ),
  row(
    "the centres alone",
    MIXTURES,
    ["logDensity"],
    withNoise((z) => scaled(z, 0)),
  ),
  row(
    "clusters 15% too wide",
    MIXTURES,
    ["logDensity"],
    withNoise((z) => scaled(z, 1.15)),
  ),
  row(
    "clusters 15% too narrow",
    MIXTURES,
    ["logDensity"],
    withNoise((z) => scaled(z, 0.85)),
  ),
  row("one cluster missing", MIXTURES, ["modeWeights"], (target, ...rest) => perfect(target.slice(1), ...rest)),
  row("1% of the points between two clusters", MIXTURES, ["strays"], (target, ...rest) =>
    perfect(target, ...rest).map((x, i) => (i % 100 ? x : scaled(plus(target[0].mean, target[1].mean), 0.5))),
  ),
  row(
    "clusters flattened to lines, at the right distances",
    MIXTURES,
    ["kernelDistance"],
    withNoise((z, _, k) => z.map((_, j) => (j === k % z.length ? Math.sign(z[0]) * norm(z) : 0))),
  ),
  row(
    "a shell of the right covariance",
    GAUSSIANS,
    ["logDensity"],
    withNoise((z) => scaled(z, Math.sqrt(z.length) / norm(z))),
  ),
  row(
    "heavy tails of the right covariance",
    GAUSSIANS,
    ["logDensity"],
    withNoise((z, uniform) => scaled(z, Math.sqrt(-Math.log(uniform)))),
  ),
  row(
    "one coordinate skewed, with the right moments",
    GAUSSIANS,
    ["projections"],
    withNoise((z, uniform) => z.with(1, -Math.log(uniform) - 1)),
  ),
  row("25 perfect points, each repeated", ALL, ["kernelDistance"], (target, count, seed) => {
    const few = perfect(target, 25, seed);
    return range(count).map((i) => few[i % 25]);
  }),
];

/** The names of the tests that these samples fail. */
export function verdictOn(target, draw, count, seed) {
  const errors = sampleErrors(bridgeTo(TARGETS[target]), [{ time: 1, points: draw(TARGETS[target], count, seed) }]);
  return Object.keys(errors).filter((name) => errors[name]?.withinNoise === false);
}
