import { expect } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import {
  cloudOf,
  fieldsAt,
  holding,
  isFalling,
  isRising,
  measure,
  passes,
  set,
  slid,
  tableOf,
} from "../../../../test/support/lessons.ts";
import { standardScore, worstScore } from "../../../../test/support/statistics.ts";
import { solveBridge } from "../../../math/bridge/bridge.ts";
import { bridgeOfClass } from "../../../math/bridge/classes.ts";
import { evaluate } from "../../../math/bridge/evaluate.ts";
import { integratorNamed } from "../../../math/integrators/index.ts";
import { linspace, minus, norm, plus, range, scaled, smallest, sum, weightedSum } from "../../../math/linalg/vector.ts";
import { guidanceSummaryOf } from "../../../math/metrics/guidance.ts";
import { plansOf } from "../../../problem/report.ts";

/**
 * The signal by the textbook formula, independently of the bridge: exp(−½ ∫ κ dt), integrated from `time` to the end.
 */
function signalAt({ protocol: { breaks, intervals } }, time) {
  const lengths = intervals.map((_, k) => Math.max(breaks[k + 1] - Math.max(breaks[k], time), 0));
  return Math.exp(-sum(intervals.map(({ kappa }, k) => kappa * lengths[k])) / 2);
}
const marginalOf = (problem, time) => evaluate(solveBridge(problem), time, []).marginal.components;
const flat = (components) => components.map(({ weight, mean, covariance }) => [weight, mean, covariance]);
const centresOf = ({ target }) => target.components.map(({ mean }) => mean);
const nearest = (point, others) => smallest(others.map((other) => norm(minus(point, other))));
const followsDensity = (problem, time) =>
  worstScore(solveBridge(problem), time, cloudOf(problem).positionsAt(time)) < 4;
const POINTS = [
  [1, 1],
  [-2, 0.3],
  [0.2, -1.7],
];

holding("noising", ({ says, answers, start, asked, revealed, challenge, solution }) => {
  for (const time of linspace(0, 1, 11)) {
    const alpha = signalAt(start, time);
    marginalOf(start, time).forEach(({ mean, covariance }, k) => {
      const data = start.target.components[k];
      expectClose(mean, scaled(data.mean, alpha), 1e-12);
      expectClose(covariance[0][0], alpha ** 2 * data.covariance[0][0] + 1 - alpha ** 2, 1e-12);
    });
  }
  expect([0.5, 1].every((time) => followsDensity(start, time))).toBe(true);
  says(
    `At t = 0.6 it is ${signalAt(start, 0.6).toFixed(1)}`,
    `at t = ${asked.time}, where the signal is ${signalAt(start, asked.time).toFixed(2)}`,
  );

  const both = [revealed.pinned, revealed.problem];
  expect(both.map((problem) => centresOf(problem).length)).toEqual([3, 8]);
  for (const problem of both) says(`a spread of ${measure(problem, "spread", { time: revealed.time }).toFixed(2)}`);
  expectClose(...both.map((problem) => fieldsAt(problem, revealed.time, ...POINTS).logDensity), 0.002);
  answers("Hardly at all");

  const [early, late] = challenge.goals.map(({ time }) => time);
  says(
    `blurred at t = ${early}, yet distinct by ${late}`,
    `when it reaches ${early}`,
    `A rate of about ${solution[0]}`,
  );
  // Four times the noise for a quarter of the time leaves the same cloud.
  expectClose(flat(marginalOf(slid(challenge, 8), 0.95)), flat(marginalOf(start, 0.8)), 1e-12);
  expect([5, 12, 19].map((noise) => passes(challenge, slid(challenge, noise)))).toEqual([false, true, false]);
});

holding("score", ({ says, answers, start, revealed, challenge }) => {
  for (const [time, kappa] of [
    [0.1, 20],
    [0.5, 9],
    [0.9, 2],
  ]) {
    const { control, score } = fieldsAt(start, time, ...POINTS);
    expectClose(control, scaled(score.flat(), kappa), 1e-11);
  }
  expectClose(revealed.probe, centresOf(start)[0], 1e-12);
  expectClose(fieldsAt(start, revealed.time, revealed.probe).score, scaled(revealed.probe, -1), 0.002);
  answers("Toward the origin, away from the data");
  says("the centre of ending a");

  const { time } = challenge.setup;
  const [peak, other] = marginalOf(start, time).map(({ mean }) => mean);
  const between = weightedSum([peak, other], [0.5, 0.5]);
  expectClose(fieldsAt(start, time, peak).score, [0, 0], 0.01);
  expect([peak, [0, 0], between, [3, 3]].map((probe) => passes(challenge, start, probe))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

holding("denoiser", ({ says, answers, steps, start, revealed, challenge }) => {
  for (const time of [0.4, 0.6, 0.9]) {
    const alpha = signalAt(start, time);
    const { lookUp, score } = fieldsAt(start, time, ...POINTS);
    expectClose(lookUp, scaled(plus(POINTS.flat(), score.flat(), 1 - alpha ** 2), 1 / alpha), 1e-12);
  }
  const alpha = signalAt(start, 0.6);
  const at = fieldsAt(start, 0.6, ...POINTS);
  const noise = scaled(plus(POINTS.flat(), at.lookUp.flat(), -alpha), 1 / Math.sqrt(1 - alpha ** 2));
  expectClose(noise, scaled(at.score.flat(), -Math.sqrt(1 - alpha ** 2)), 1e-12);
  const stepped = plus(POINTS[0], at.score[0], 1 - alpha ** 2);
  const pointText = (point, decimals) => `(${point.map((each) => each.toFixed(decimals)).join(", ")})`;
  says(
    `from ${pointText(steps[0].setup.probe, 0)} to ${pointText(stepped, 2)}`,
    `to reach ${pointText(at.lookUp[0], 1)}`,
  );
  says(`the signal, ${signalAt(start, 0.6).toFixed(1)} at t = 0.6`);

  const cloud = cloudOf(start);
  const gapsAt = (time) =>
    fieldsAt(start, time, ...cloud.pointsAt(time)).lookUp.map((guess) => nearest(guess, centresOf(start)));
  expect(smallest(gapsAt(revealed.time))).toBeGreaterThan(2);
  answers("Between the blobs, where there are no data");
  const noised = cloud.pointsAt(challenge.setup.time);
  const gaps = gapsAt(challenge.setup.time);
  expect(gaps.filter((gap) => gap < 0.6).length / gaps.length).toBeGreaterThan(0.5);

  // The denoiser's guess has a lower squared error than the nearest blob's centre, although that centre looks more like
  // a sample.
  const guesses = fieldsAt(start, challenge.setup.time, ...noised).lookUp;
  const ends = cloud.pointsAt(1);
  const excess = guesses.map((guess, n) => {
    const blob = centresOf(start).find((centre) => norm(minus(centre, guess)) === gaps[n]);
    return norm(minus(blob, ends[n])) ** 2 - norm(minus(guess, ends[n])) ** 2;
  });
  expect([sum(excess) > 0, standardScore(excess, 0) > 3]).toEqual([true, true]);
  const between = weightedSum(centresOf(start), [0.25, 0.25, 0]);
  expect([between, centresOf(start)[0]].map((probe) => passes(challenge, start, probe))).toEqual([true, false]);
});

holding("ode-sde", ({ says, answers, start, revealed, challenge, solution }) => {
  const { control, score, velocity } = fieldsAt(start, 0.7, ...POINTS);
  expectClose(velocity, plus(plus(control.flat(), POINTS.flat(), 5 / 2), score.flat(), -5 / 2), 1e-12);
  for (const problem of [revealed.pinned, revealed.problem, slid(challenge, 0.2)])
    expect([0.4, 0.7, 1].map((time) => followsDensity(problem, time))).toEqual([true, true, true]);
  answers("It stays exactly the same");

  const memories = [0, 0.1, solution[0], 0.5, 1].map((value) => measure(slid(challenge, value), "startMemory"));
  expect([isFalling(memories), Math.abs(memories.at(-1)) < 3 / Math.sqrt(1024)]).toEqual([true, true]);
  expect(memories[2] / memories[0]).toBeCloseTo(0.45, 1);
  says(`about ${solution[0]} is enough to forget half`);
  expect([0, 1].some((value) => passes(challenge, slid(challenge, value)))).toBe(false);
});

holding("flow-matching", ({ says, answers, start, challenge, solution }) => {
  // The velocity of the straight lines, worked out directly: given x, each blob's y − z is Gaussian.
  const t = 0.35;
  const variance = start.target.components[0].covariance[0][0];
  const width = (1 - t) ** 2 + t * t * variance;
  const direct = POINTS.map((x) => {
    const offsets = centresOf(start).map((mean) => plus(x, mean, -t));
    const weights = offsets.map((offset) => Math.exp(-(norm(offset) ** 2) / (2 * width)));
    const lines = centresOf(start).map((mean, k) => plus(mean, offsets[k], (t * variance - (1 - t)) / width));
    return weightedSum(lines, scaled(weights, 1 / sum(weights)));
  });
  expectClose(fieldsAt(start, t, ...POINTS).velocity, direct, 1e-3);
  expectClose(fieldsAt(start, 0, ...POINTS).velocity, scaled(POINTS.flat(), -1), 1e-3);
  expect(measure(start, "pathBend")).toBeGreaterThan(0.1);
  answers("Smooth, but bent");

  const bends = [0.8, 0.9, 0.99, 1].map((weight) => measure(slid(challenge, weight), "pathBend"));
  expect([isFalling(bends), bends.at(-1) < 0.01]).toEqual([true, true]);
  expect([0.2, 1].some((weight) => passes(challenge, slid(challenge, weight)))).toBe(false);
  says(`a weight of about ${solution[0]}`);
});

holding("couplings", ({ says, answers, steps, start, revealed, challenge: last, solution: [noise] }) => {
  const challenge = steps[2];
  const solution = [1, 4];
  expectClose(plansOf(solveBridge(start)), [0.25, 0.25, 0.25, 0.25], 1e-12);
  expectClose(plansOf(solveBridge(revealed.problem)), [0.5, 0, 0, 0.5], 1e-9);
  const cloud = cloudOf(start, 256);
  const [starts, middles, ends] = [0, 0.5, 1].map((time) => cloud.pointsAt(time).map(([, y]) => y));
  expect(range(256).every((n) => starts[n] * ends[n] > 0 && starts[n] * middles[n] > 0)).toBe(true);
  expect(sum(middles.map(Math.abs))).toBeLessThan(0.6 * sum(starts.map(Math.abs)));

  const both = [revealed.pinned, revealed.problem];
  expect(both.map((problem) => followsDensity(problem, 1))).toEqual([true, true]);
  expect(both.map((problem) => measure(problem, "pathBend") < 0.001)).toEqual([false, true]);
  expect(isFalling(both.map((problem) => measure(problem, "fieldEffort")))).toBe(true);
  answers("The paths, but not that density");

  expect(
    [
      [1, 1],
      [0, 4],
    ].some((values) => passes(challenge, slid(challenge, ...values))),
  ).toBe(false);
  const whole = challenge.setup.problem;
  const solved = slid(challenge, ...solution);
  expectClose(...[solved, whole].map((problem) => fieldsAt(problem, 0, ...POINTS).logDensity.map(Math.exp)), 0.02);
  expect(measure(solved, "commitment", { time: 0.01 })).toBeGreaterThan(0.5);
  const errorOf = (problem) => measure(set(set(problem, "integrator", 0), "steps", 4), "pathError");
  expect(errorOf(solved)).toBeLessThan(errorOf(whole) / 2);
  says(`into ${solution[1]} pieces`);
  expect([whole, solved].map((problem) => passes(challenge, problem))).toEqual([false, true]);

  const { setup, question } = steps[3];
  const [round, apart] = [setup.problem, question.reveal.problem].map(
    (problem) => fieldsAt(problem, 0, [0, 1], [0, 0], [0, -1]).logDensity,
  );
  expect([round, apart].map(([upper, middle, lower]) => middle < Math.min(upper, lower))).toEqual([false, true]);
  expect(question.choices[question.answer]).toContain("Pull it apart");
  const tried = [0.3, noise, 4].map((kappa) => slid(last, kappa));
  expect(tried.map((problem) => passes(last, problem))).toEqual([false, true, false]);
  for (const figure of ["endMismatch", "startMemory"])
    expect(isFalling(tried.map((problem) => measure(problem, figure)))).toBe(true);
  says(`about ${noise}`);
});

holding("memorisation", ({ says, answers, start, challenge, solution }) => {
  const points = centresOf(start);
  says(
    `the ${points.length} coloured dots`,
    `All ${start.simulation.particles.toLocaleString("en")} particles land on the ${points.length} training`,
  );
  expectClose(
    points.map(norm),
    points.map(() => 2.6),
    0.1,
  );
  const { lookUp, responsibilities } = fieldsAt(start, 0.5, ...POINTS);
  expectClose(
    lookUp,
    responsibilities.map((chances) => weightedSum(points, chances)),
    0.003,
  );
  const distancesUnder = (problem) =>
    cloudOf(problem)
      .pointsAt(1)
      .map((end) => nearest(end, points));
  // Each training point has a standard deviation of 0.032, and its neighbours lie about 0.5 away.
  expect(Math.max(...distancesUnder(start))).toBeLessThan(4.5 * Math.sqrt(0.001));
  answers("Only copies of the training points");

  const fits = [0.001, 0.05, 0.1, solution[0], 0.2, 0.5, 3].map((value) =>
    measure(slid(challenge, value), "heldOutFit"),
  );
  expect([isRising(fits.slice(0, 4)), isFalling(fits.slice(3))]).toEqual([true, true]);
  says(`about ${solution[0]} is best`);
  const holeIn = (variance) =>
    minus(...fieldsAt(slid(challenge, variance), 1, [0, 0], points[0]).logDensity.map((each) => [each]))[0];
  expect([holeIn(solution[0]) < -10, holeIn(3) > 0]).toEqual([true, true]);
  expect(sum(distancesUnder(slid(challenge, ...solution))) / start.simulation.particles).toBeGreaterThan(0.25);
});

holding("solvers", ({ says, answers, challenge, solution }) => {
  const errorOf = (method, steps) => measure(slid(challenge, method, steps), "pathError");
  for (const steps of [8, 16, 32, 64]) expect(errorOf(0, steps) / errorOf(0, 2 * steps)).toBeCloseTo(2, 0.8);
  for (const steps of [32, 64]) expect(errorOf(1, steps) / errorOf(1, 2 * steps)).toBeCloseTo(4, 0);
  answers("They cut it to about a quarter");

  const [{ below }] = challenge.goals;
  const fewest = range(20)
    .map((n) => n + 4)
    .find((steps) => errorOf(1, steps) < below);
  says(
    `in ${measure(slid(challenge, 1, fewest), "evaluations")} evaluations`,
    "Euler needs over 120",
    `about ${solution[1]} steps`,
  );
  expect([errorOf(0, 120) > below, errorOf(0, 128) < below]).toEqual([true, true]);
  expect(
    [
      [1, 6],
      [0, 128],
      [1, 128],
    ].some((values) => passes(challenge, slid(challenge, ...values))),
  ).toBe(false);
  expect(tableOf(slid(challenge, 1, fewest)).check().warning).toBeNull();
});

holding("samplers", ({ says, answers, start, revealed, challenge, solution }) => {
  // Checks the DDIM formula that the lesson's first step shows, with the signal from the textbook formula.
  const [alpha, next] = [0.25, 0.5].map((time) => signalAt(start, time));
  const cloud = cloudOf(start, 3);
  const points = cloud.pointsAt(0.25);
  const guesses = fieldsAt(start, 0.25, ...points).lookUp.flat();
  const share = Math.sqrt((1 - next ** 2) / (1 - alpha ** 2));
  expectClose(cloud.pointsAt(0.5), plus(scaled(guesses, next), plus(points.flat(), guesses, -alpha), share), 1e-10);

  expect(Math.max(...cloudOf(revealed.problem).pointsAt(1).map(norm))).toBeLessThan(0.05);
  answers("Almost one point, the mean of the data");
  const gaps = cloudOf(slid(challenge, 0, 8))
    .pointsAt(1)
    .map((end) => nearest(end, centresOf(start)) ** 2);
  expect([sum(gaps) / gaps.length < 2 * 0.08, standardScore(gaps, 2 * 0.08) > 4]).toEqual([true, true]);

  const errorOf = (sampler, steps) => measure(slid(challenge, sampler, steps), "sampleError");
  const fewest = [0, 1, 2].map(
    (sampler) => 2 + range(62).findIndex((n) => errorOf(sampler, n + 2) < challenge.goals[0].below),
  );
  says(`in ${fewest[2]} evaluations, where DDIM needs ${fewest[0]}`, `about ${solution[1]} steps`);
  expect(fewest.map((steps) => steps < challenge.goals[1].below)).toEqual([false, false, true]);
  expect(range(3).map((sampler) => measure(slid(challenge, sampler, 9), "evaluations"))).toEqual([9, 9, 9]);
});

holding("guidance", ({ says, answers, steps, start, revealed, challenge, solution }) => {
  const summaryOf = (problem) => {
    const { simulation } = problem;
    const settings = { ...simulation, integrator: integratorNamed(simulation.integrator) };
    return guidanceSummaryOf({ bridge: solveBridge(problem), simulation: settings }, simulation.guidance);
  };
  const { ofClass } = summaryOf(start);
  says(
    `a chance of ${(100 * (1 - ofClass.classShare)).toFixed(0)}%`,
    `At a weight of ${revealed.problem.simulation.guidance.weight},`,
  );
  expect(followsDensity(slid(challenge, 0), 1)).toBe(true);
  expect(worstScore(bridgeOfClass(solveBridge(start), "cat"), 1, cloudOf(start).positionsAt(1))).toBeLessThan(4);

  const strong = steps[1].setup.problem;
  says(
    `at a weight of ${strong.simulation.guidance.weight} their mean is at ${summaryOf(strong).samples.mean[0].toFixed(1)}, and the cats' mean is at ${ofClass.mean[0].toFixed(1)}`,
  );
  const rising = [1, 2, 4, 10].map((weight) => summaryOf(slid(challenge, weight)).samples);
  expect([isRising(rising.map(({ mean }) => mean[0])), isFalling(rising.map(({ spread }) => spread))]).toEqual([
    true,
    true,
  ]);
  const places = [-1, 0, 1, 2].map((x) => [x, 0]);
  const pushesAt = (time) => {
    const [all, cats] = [solveBridge(start), bridgeOfClass(solveBridge(start), "cat")].map(
      (bridge) => evaluate(bridge, time, places).lookUp,
    );
    return cats.map(([x], n) => x - all[n][0]);
  };
  expect([isFalling(pushesAt(0.7)), smallest(pushesAt(0.05)) > 0.5]).toEqual([true, true]);

  const { samples, tilted } = summaryOf(revealed.problem);
  says(`its mean at ${tilted.mean[0].toFixed(1)}, but the samples have their mean at ${samples.mean[0].toFixed(1)}`);
  answers("They go far beyond it");

  says(`about ${solution[0]}, and begin at about ${solution[1]}`);
  expect(linspace(1, 5, 41).some((weight) => passes(challenge, slid(challenge, weight, 0)))).toBe(false);
});
