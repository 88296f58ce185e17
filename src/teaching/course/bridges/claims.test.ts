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
  shareScore,
  slid,
  tableOf,
} from "../../../../test/support/lessons.ts";
import { standardScore } from "../../../../test/support/statistics.ts";
import { solveBridge } from "../../../math/bridge/bridge.ts";
import { evaluate } from "../../../math/bridge/evaluate.ts";
import { momentsAt } from "../../../math/bridge/marginal.ts";
import { agreementOf } from "../../../math/checks/agreement.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { principalAxes } from "../../../math/linalg/principal-axes.ts";
import { dot, linspace, minus, norm, plus, range } from "../../../math/linalg/vector.ts";
import { finalVariancesOf } from "../../../math/metrics/final-variance.ts";
import { corridorKernel, midlineAt } from "../../../math/objective.ts";
import { moveRelease, releaseOf } from "../../../problem/edits/blocks.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { h1Problem } from "../../../problem/presets/h1.ts";
import { plansOf } from "../../../problem/report.ts";
import { sliderValue } from "../../sliders.ts";

const moments = (problem, time) => momentsAt(solveBridge(problem), time);
const meanAt = (problem, time) => moments(problem, time).mean.toList();
const commitment = (problem, time) => measure(problem, "commitment", { time });
const landingOf = (problem) => evaluate(solveBridge(problem), 1, []).marginal.components;
const flat = (components) => components.map(({ weight, mean, covariance }) => [weight, mean, covariance]);

holding("brownian", ({ says, answers, start, revealed, challenge, solution }) => {
  const variance = (problem, time) => measure(problem, "spread", { time }) ** 2;
  const times = linspace(0.1, 0.9, 9);
  expectClose(
    times.map((time) => variance(start, time)),
    times,
    1e-13,
  );
  expectClose(fieldsAt(start, 0.4, [1.3]).control, 0, 1e-13);
  // The variance differs from t(1 − t) only because the target has a variance of 0.005.
  expectClose(
    times.map((t) => variance(revealed.problem, t)),
    times.map((t) => t * (1 - t) + 0.005 * t * t),
    1e-13,
  );
  answers("Half-way");
  says(`peaks half-way at ${variance(revealed.problem, 0.5).toFixed(2)}`);
  expect(fieldsAt(revealed.problem, 0.1, [0.5]).control[0][0]).toBeLessThan(-0.5);

  const variances = [0.5, 0.1, 1e-2, 1e-4, 1e-6];
  const problems = variances.map((value) => set(start, "variance", value));
  const efforts = problems.map((problem) => measure(problem, "controlEffort"));
  expectClose(
    efforts,
    variances.map((value) => (value - 1 - Math.log(value)) / 2),
    1e-6,
  );
  const spreads = problems.map((problem) => measure(problem, "spread"));
  expect([isRising(efforts), isFalling([...spreads, 0.5])]).toEqual([true, true]);
  says(`never below a spread of ${spreads.at(-1).toFixed(1)}`, `A variance of about ${solution[0]}`);
  expect(passes(challenge, slid(challenge, 0.001))).toBe(false);
});

holding("mixture", ({ says, answers, start, revealed, challenge, solution }) => {
  const { control, score, lookUp } = fieldsAt(start, revealed.time, revealed.probe);
  expectClose([control, score, revealed.probe], [[3, 0], [0, 0], meanAt(start, revealed.time)], 1e-13);
  expectClose(plus(revealed.probe, control[0], 1 - revealed.time), lookUp, 1e-13);
  answers("It points toward the target");
  says(`the control is (${Math.round(control[0][0])}, 0)`);

  const point = [1, 0.4];
  const mixed = fieldsAt(start, 0.6, point);
  const alone = [1, 0].map((weight) => fieldsAt(set(start, "weight", weight), 0.6, point).control[0]);
  const [[a, b]] = mixed.responsibilities;
  expectClose(
    mixed.control,
    plus(
      alone[0].map((each) => a * each),
      alone[1],
      b,
    ),
    1e-12,
  );

  const apart = (gap) => slid(challenge, gap);
  expectClose(
    apart(3).target.components.map(({ mean }) => mean),
    [3, 1.5, 3, -1.5],
    1e-14,
  );
  expect(isRising([1, 2, 3, 4].map((gap) => commitment(apart(gap), 0.5)))).toBe(true);
  expect(isFalling([1, 2, 3, 4].map((gap) => measure(apart(gap), "commitmentTime")))).toBe(true);
  says(`about ${solution[0]} apart`);
});

holding("guides", ({ says, answers, steps, start, revealed, challenge, solution }) => {
  const lifted = changeIntervals([4], ({ nu }) => ({ nu: plus(nu, [0, 1]) }));
  const follows = (problem) => meanAt(lifted(problem), 0.45)[1] - meanAt(problem, 0.45)[1];
  expect([follows(start) < 0.1, follows(slid(steps[0], 300)) > 0.5]).toEqual([true, true]);

  expectClose(flat(landingOf(revealed.problem)), flat(start.target.components), 1e-10);
  const ends = cloudOf(revealed.problem, 4096).pointsAt(1);
  expect(shareScore(ends.filter(([, y]) => y > 0).length, ends.length, 0.5)).toBeLessThan(3);
  expect(measure(revealed.problem, "controlEffort")).toBeGreaterThan(measure(start, "controlEffort") + 1);
  answers("Exactly half, as before");

  const { corridor } = start.objective;
  const { position, normal } = midlineAt(corridor, 0.35);
  expectClose(start.protocol.intervals[3].nu, position, 1e-12);
  const onEdge = normal.map((each) => each * corridor.across);
  const counts =
    1 - Math.exp(-dot(onEdge, Matrix.fromRows(corridorKernel(corridor, 0.35).covariance).inverse().apply(onEdge)) / 2);
  says(`adds ${counts.toFixed(2)}`, `in units of ${corridor.along}`, `about ${solution[0]} across`);

  const stiffened = [3, 20, 50, 150].map((value) => slid(challenge, value));
  expectClose(
    Matrix.fromRows(stiffened[2].protocol.intervals[3].beta).apply(normal),
    normal.map((each) => 50 * each),
    1e-12,
  );
  expect([
    isFalling(stiffened.map((problem) => measure(problem, "corridorLoss"))),
    isFalling(stiffened.map((problem) => measure(problem, "spread"))),
    isRising(stiffened.map((problem) => meanAt(problem, 0.5)[1])),
    isRising(stiffened.map((problem) => measure(problem, "controlEffort"))),
  ]).toEqual([true, true, true, true]);
  expect(stiffened.map((problem) => passes(challenge, problem))).toEqual([false, false, true, false]);
});

holding("anisotropy", ({ says, answers, steps, start, revealed, challenge, solution }) => {
  const { corridor } = start.objective;
  const { along, across } = principalAxes(start.protocol.intervals[2].beta, midlineAt(corridor, 0.25).angle);
  says(`${along.toFixed(1)} along the corridor and ${across.toFixed(0)} across`);
  const top = midlineAt(corridor, 0.5).position;
  const stiffened = [5, 15, 60, 400].map((value) => slid(steps[0], value));
  expect(isFalling(stiffened.map((problem) => moments(problem, 0.5).covariance.at(1, 1)))).toBe(true);
  // At any stiffness, the mean runs inside guide points that lie on the midline. Lifting the mean toward the midline
  // costs more effort.
  expect(isRising([...stiffened.map((problem) => meanAt(problem, 0.5)[1]), top[1]])).toBe(true);
  const lifted = [1.1, 1.35, 1.6].map((height) => slid(challenge, height));
  expect(isRising(lifted.map((problem) => measure(problem, "controlEffort")))).toBe(true);

  const { position, normal } = midlineAt(corridor, 0.45);
  answers("Outside the bend");
  says(
    `puts point 5 outside the midline by ${dot(minus(revealed.problem.protocol.intervals[4].nu, position), normal).toFixed(2)}`,
  );
  says(`within ${Math.ceil(100 * norm(minus(meanAt(revealed.problem, 0.5), top))) / 100} of the top`);

  const share = (meanAt(lifted[2], 0.5)[1] - meanAt(lifted[0], 0.5)[1]) / 0.5;
  says(
    `here ${share.toFixed(1)} of it`,
    `points ${challenge.sliders[0].intervals.map((k) => k + 1).join(" and ")} to a height of about ${solution[0]}`,
  );
  expect([1.1, 1.6, 2].map((height) => passes(challenge, slid(challenge, height)))).toEqual([false, true, false]);
  expect(meanAt(slid(challenge, 2), 0.5)[1]).toBeGreaterThan(top[1]);
});

holding("look-up", ({ says, answers, start, challenge, solution }) => {
  const [between] = fieldsAt(start, 0.5, [1.5, 0]).lookUp;
  const [atLookUp, atEnding] = fieldsAt(start, 1, between, start.target.components[0].mean).logDensity;
  expect(Math.exp(atLookUp - atEnding)).toBeLessThan(0.2);

  const cloud = cloudOf(start);
  const heights = [0.15, 0.5, 0.9].map((time) => {
    const { lookUp } = fieldsAt(start, time, ...cloud.pointsAt(time));
    meanAt(start, 1).forEach((mean, axis) =>
      expect(
        standardScore(
          lookUp.map((ring) => ring[axis]),
          mean,
        ),
      ).toBeLessThan(3),
    );
    return norm(lookUp.map(([, y]) => y));
  });
  expect(isRising(heights)).toBe(true);
  answers("At the target's mean already");
  says(`mean, (${meanAt(start, 1).map(Math.round).join(", ").replace("-", "")})`);

  expect(isFalling([0, 30, 300].map((value) => commitment(slid(challenge, 0, value), 0.75)))).toBe(true);
  // Commitment does not depend only on the cloud's present width: a squeeze at a later time also hides the ending.
  const late = set(start, "stiffness", 300, { intervals: [3] });
  expect([
    passes(challenge, late),
    commitment(slid(challenge, 0, 300), 0.4) < 0.01,
    commitment(start, 0.4) > 0.1,
  ]).toEqual([true, true, true]);
  const early = slid(challenge, 1000, 0);
  expect([commitment(early, 0.5) < 0.05, passes(challenge, early)]).toEqual([true, false]);
  says(`interval ${challenge.sliders[1].intervals[0] + 1} a stiffness of about ${solution[1]}`);
});

holding("entrances", ({ says, answers, start, challenge, solution }) => {
  expect(evaluate(solveBridge(start), 0.4, []).marginal.components).toHaveLength(4);
  expect(start.source.components[0].mean[1]).toBe(start.target.components[0].mean[1]);
  expectClose(plansOf(solveBridge(start)), [0.25, 0.25, 0.25, 0.25], 1e-14);
  const upperToUpper = (problem) => {
    const cloud = cloudOf(problem, 4096);
    const [starts, ends] = [0, 1].map((time) => cloud.pointsAt(time));
    const upper = ends.filter((_, n) => starts[n][1] > 0);
    return shareScore(upper.filter(([, y]) => y > 0).length, upper.length, 0.5);
  };
  // The coupling, and not the noise, makes the share one half. The share stays one half with little noise, and changes
  // under the matched coupling.
  const quiet = set(start, "noise", 0.1);
  expect([start, quiet, set(quiet, "coupling", 1), slid(challenge, 100)].map((each) => upperToUpper(each) < 3)).toEqual(
    [true, true, false, true],
  );
  answers("Exactly half");

  const [{ time }] = challenge.goals;
  const gap = (problem) => {
    const [upper, , lower] = evaluate(solveBridge(problem), time, []).marginal.components;
    return upper.mean[1] - lower.mean[1];
  };
  expect([gap(start) > 0.7, isFalling([3, 100, 1000].map((value) => gap(slid(challenge, value))))]).toEqual([
    true,
    true,
  ]);
  expect(passes(challenge, slid(challenge, 3, 1000))).toBe(false);
  says(
    `At t = ${time}`,
    `intervals 1 and ${challenge.sliders[0].intervals[1] + 1} a stiffness of about ${solution[0]}`,
  );
});

holding("release", ({ says, answers, steps, start, revealed, challenge, solution }) => {
  const branching = (problem) => measure(problem, "branchingTime", { block: "branch" });
  const releaseIn = (problem) => problem.protocol.breaks[releaseOf(problem)];
  const shadows = start.target.components.map(({ mean }) => dot(mean, steps[0].setup.axes[1]).toFixed(2));
  expect(shadows).toEqual(["1.34", "1.34", "0.45", "0.45", "-0.45", "-0.45", "-1.34", "-1.34"]);
  expect(start.target.components[0].mean.slice(0, 6)).toEqual(start.target.components[1].mean.slice(0, 6));
  says(`lives in ${start.target.components[0].mean.length} dimensions`);

  const [before, after] = [start, revealed.problem].map((problem) => branching(problem).toFixed(2));
  says(`stiffness of ${sliderValue(challenge.sliders[1], start)}, until its release at t = ${releaseIn(start)}`);
  says(
    `variance, is ${before}`,
    `release the block at ${releaseIn(revealed.problem)}`,
    `It branches at ${after}`,
    `The first branching time, ${before}, was close`,
  );
  answers("It branches well after 0.25");
  const earliest = slid(challenge, 0);
  says(`even released at ${releaseIn(earliest).toFixed(2)}, it would branch at ${branching(earliest).toFixed(2)}`);

  expect(branching(moveRelease(9)(start))).toBeLessThan(0.65);
  expectClose(
    [9, 10, 11].map((k) => branching(slid(challenge, k / 12, 20)) - k / 12),
    [0, 0, 0],
    0.05,
  );
  expect([slid(challenge, 0.92, 6), slid(challenge, 0.5, 100)].some((problem) => passes(challenge, problem))).toBe(
    false,
  );
  says(`a release at about ${solution[0]}, and a hold of about ${solution[1]}`);
  const wider = h1Problem({ dimension: 32, branches: 4, locals: 2, protocol: "B2" });
  expect(branching(moveRelease(3)(wider))).toBeCloseTo(branching(revealed.problem), 9);
  says(`in ${wider.target.components[0].mean.length} dimensions the times are the same`);
});

holding("step-error", ({ says, answers, start, revealed, challenge, solution }) => {
  const variances = (problem, ...counts) => finalVariancesOf(tableOf(problem), 0, counts);
  const scoreOf = ({ exact, measured, standardError }) => (measured - exact) / standardError;
  const [few, some, many] = variances(start, start.simulation.particles, 4096, revealed.problem.simulation.particles);
  says(
    `takes ${start.simulation.steps} Euler steps`,
    `the exact ${few.exact.toFixed(2)}`,
    `only ${few.count} particles`,
  );
  expect([Math.abs(scoreOf(few)) < 3, scoreOf(many) > 3]).toEqual([true, true]);
  answers("It leaves the band");
  expectClose(some.standardError / many.standardError, 2, 1e-12);
  says(`settle near ${some.measured.toFixed(2)}`, `settle near ${many.measured.toFixed(2)}`);

  // The excess variance comes from the last kicks. It halves when the step is halved, and also when only the last
  // interval's noise is halved.
  for (const gentler of [set(start, "steps", 100), set(start, "noise", 0.5, { intervals: [9] })]) {
    const [{ measured, exact, standardError }] = variances(gentler, many.count);
    expect(Math.abs(measured - exact - (many.measured - exact) / 2)).toBeLessThan(3 * standardError);
  }
  expectClose(
    measure(revealed.problem, "varianceMiss"),
    (many.measured - many.exact) / (many.exact * Math.sqrt(2 / many.count)),
    1e-9,
  );
  says(`the band ends at ${challenge.goals[1].below}`);
  says(`about ${solution[0].toLocaleString("en")} particles and about ${solution[1]} steps`);

  // The Accuracy tab asks for more steps when an error exceeds 4 standard errors. That must not happen in any attempt
  // that meets the goal.
  const attempts = [4001, 9000].flatMap((count) =>
    [100, 130, 160, 200, 300, 1000].map((steps) => slid(challenge, count, steps)),
  );
  const met = attempts.filter((problem) => passes(challenge, problem));
  expect([met.length > 4, met.length < attempts.length]).toEqual([true, true]);
  for (const problem of met) {
    const { means, covariances, weights } = agreementOf(
      solveBridge(problem),
      1,
      cloudOf(problem).pointsAt(1),
      Matrix.identity(2),
    );
    expect(Math.max(...[...means, ...covariances, ...weights].map((line) => Math.abs(scoreOf(line))))).toBeLessThan(4);
  }
  expect(
    range(2).some((n) =>
      passes(
        challenge,
        slid(
          challenge,
          ...[
            [16_384, 50],
            [256, 1000],
          ][n],
        ),
      ),
    ),
  ).toBe(false);
});
