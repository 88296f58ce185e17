import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { forRandomCases } from "../../../test/support/random-problem.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { Matrix } from "../linalg/matrix.ts";
import { minus, plus, range, scaled, sum, unitVector, weightedSum } from "../linalg/vector.ts";
import { solveBridge } from "./bridge.ts";
import { evenSplits, splitAt } from "./cascade.ts";
import { conditionalAt } from "./conditional.ts";
import { evaluate } from "./evaluate.ts";
import { fieldAt } from "./field.ts";
import { mixtureOf, momentsOf } from "./mixture.ts";
import { evaluatorOf } from "./point-values.ts";
import { coefficientsOf, compose, segmentOver } from "./segment.ts";

const valuesAt = (bridge, time, point) => evaluatorOf(fieldAt(bridge, time))(point);
const expectSameSegment = (a, b) => Object.keys(b).forEach((key) => expectClose(a[key], b[key], 1e-11, key));

test("a free line to N(m, 1) has control m and marginal N(m t, t)", () => {
  const bridge = solveBridge(vectorProblem("free-line"));
  for (const t of [0, 1e-9, 0.3, 1]) {
    const { control, marginal } = evaluate(bridge, t, [[-4], [0.5]]);
    expectClose(control, [2, 2], 1e-14);
    expectClose([marginal.components[0].mean, marginal.components[0].covariance], [2 * t, t], 1e-14, "", 0);
  }
});

test("splitting an interval changes nothing", () =>
  forRandomCases(({ problem, interval, time, point }) => {
    const { breaks, intervals } = problem.protocol;
    const protocol = {
      breaks: breaks.toSpliced(interval + 1, 0, time),
      intervals: intervals.toSpliced(interval, 0, intervals[interval]),
    };
    const [whole, split] = [problem, { ...problem, protocol }].map((p) => valuesAt(solveBridge(p), 0.9 * time, point));
    for (const key of ["control", "score", "logDensity", "lookUp"]) expectClose(split[key], whole[key], 1e-10, key);
  }));

test("composition is associative", () =>
  forRandomCases(({ problem }) => {
    const [a, b, c] = problem.protocol.intervals.map((interval) => segmentOver(coefficientsOf(interval), 0.4));
    expectSameSegment(compose(compose(a, b), c), compose(a, compose(b, c)));
  }));

test("stepping through an interval agrees with cutting it directly", () =>
  forRandomCases(({ problem, interval, time }) => {
    const { cascade } = solveBridge(problem).paperLeg;
    const start = cascade.breaks[interval];
    for (const split of evenSplits(
      cascade,
      range(5).map((i) => start + ((time - start) * i) / 4),
    )) {
      expectSameSegment(split.before, splitAt(cascade, split.time).before);
      expectSameSegment(split.after, splitAt(cascade, split.time).after);
    }
  }));

test("the marginal at the horizon is the target", () =>
  forRandomCases(({ problem }) => {
    const bridge = solveBridge(problem);
    evaluate(bridge, bridge.horizon, []).marginal.components.forEach(({ mean, covariance }, pair) => {
      const target = problem.target.components[pair % bridge.paperLeg.targetCount];
      expectClose([mean, covariance], [target.mean, target.covariance], 1e-13);
    });
  }));

test("the two forms of the control agree", () =>
  forRandomCases(
    ({ problem, time, point }) => {
      const bridge = solveBridge(problem);
      const { before, interval } = splitAt(bridge.paperLeg.cascade, time);
      const { control, score } = valuesAt(bridge, time, point);
      const offset = minus(point, plus(before.F.apply(problem.source.position), before.c.toList()));
      expectClose(control, scaled(plus(score, before.R.inverse().apply(offset)), interval.kappa.value), 1e-10);
    },
    ["point"],
  ));

test("rotating the problem rotates the answer", () =>
  forRandomCases(
    ({ problem, time, point, random }) => {
      const Q = Matrix.fromRows(symmetricSpectrum(random.definite(point.length, 1)).vectors);
      const turn = (rows) => Q.times(Matrix.fromRows(rows)).times(Q.T).toRows();
      const turnAll = (list) => list.map((c) => ({ ...c, mean: Q.apply(c.mean), covariance: turn(c.covariance) }));
      const { protocol, source, target } = problem;
      const intervals = protocol.intervals.map((i) => ({
        ...i,
        beta: turn(i.beta),
        sigma: turn(i.sigma),
        nu: Q.apply(i.nu),
      }));
      const turned = {
        ...problem,
        protocol: { ...protocol, intervals },
        source: source.position
          ? { ...source, position: Q.apply(source.position) }
          : { ...source, components: turnAll(source.components) },
        target: { components: turnAll(target.components) },
      };
      const original = valuesAt(solveBridge(problem), time, point);
      const rotated = valuesAt(solveBridge(turned), time, Q.apply(point));
      for (const key of ["control", "score", "lookUp"]) expectClose(rotated[key], Q.apply(original[key]), 1e-10, key);
      for (const key of ["logDensity", "responsibilities"]) expectClose(rotated[key], original[key], 1e-10, key);
    },
    ["point", "mixture"],
  ));

test("the marginal and the control satisfy the Fokker–Planck equation", () =>
  forRandomCases(({ problem, interval, time, point }) => {
    const bridge = solveBridge(problem);
    const { sigma, kappa } = problem.protocol.intervals[interval];
    // With the probability flow v = σ x + u − κ s / 2, the equation is ∂ₜ log p = −∇·v − v·s.
    const flow = (x) => {
      const { control, score } = valuesAt(bridge, time, x);
      return plus(plus(Matrix.fromRows(sigma).apply(x), control), score, -kappa / 2);
    };
    const h = 1e-6;
    const slope = (f) => (f(h) - f(-h)) / (2 * h);
    const divergence = sum(point.map((_, i) => slope((e) => flow(plus(point, unitVector(point.length, i), e))[i])));
    const { score } = valuesAt(bridge, time, point);
    const transport = sum(flow(point).map((v, i) => v * score[i]));
    expectClose(
      slope((e) => valuesAt(bridge, time + e, point).logDensity),
      -divergence - transport,
      1e-5,
    );
  }));

test("the look-up, averaged over the marginal, is the target's mean", () =>
  forRandomCases(
    ({ problem, time }) => {
      const bridge = solveBridge(problem);
      // The trapezoid rule converges geometrically on a smooth integrand with Gaussian tails.
      const nodes = range(41).map((i) => (i - 20) * 0.3);
      const grid = bridge.dimension === 1 ? nodes.map((x) => [x]) : nodes.flatMap((x) => nodes.map((y) => [x, y]));
      const masses = grid.map((node) => Math.exp(-sum(node.map((x) => x * x)) / 2));
      const at = evaluatorOf(fieldAt(bridge, time));
      const { components } = evaluate(bridge, time, []).marginal;
      const averages = components.map(({ mean, covariance }) => {
        const factor = Matrix.fromRows(covariance).cholesky();
        return weightedSum(
          grid.map((node) => at(plus(mean, factor.apply(node))).lookUp),
          scaled(masses, 1 / sum(masses)),
        );
      });
      expectClose(
        weightedSum(
          averages,
          components.map(({ weight }) => weight),
        ),
        bridge.paperLeg.targetMoments.mean,
        1e-3,
      );
    },
    ["point"],
    [1, 2],
  ));

test("the look-up law is the target conditioned on the point", () =>
  forRandomCases(({ problem, time, point }) => {
    const bridge = solveBridge(problem);
    const field = fieldAt(bridge, time);
    const values = evaluatorOf(field)(point);
    const law = values.lookUpLaw();
    expectClose(momentsOf(mixtureOf(law)).mean, values.lookUp, 1e-11);
    evaluate(bridge, time, []).marginal.components.forEach(({ mean, covariance }, pair) => {
      const target = problem.target.components[pair % bridge.paperLeg.targetCount];
      const cross = conditionalAt(bridge.paperLeg.cascade, time).G.times(Matrix.fromRows(target.covariance));
      const gain = Matrix.fromRows(covariance).solve(cross).T;
      expectClose(law[pair].mean, plus(target.mean, gain.apply(minus(point, mean))), 1e-9);
      expectClose(law[pair].covariance, Matrix.fromRows(target.covariance).minus(gain.times(cross)), 1e-9);
    });
    expect(sum(values.responsibilities)).toBeCloseTo(1, 12);
  }));
