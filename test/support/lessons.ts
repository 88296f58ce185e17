import { expect, test } from "vitest";
import { solveBridge } from "../../src/math/bridge/bridge.ts";
import { evaluateFields } from "../../src/math/bridge/evaluate.ts";
import { Cloud } from "../../src/math/particles/cloud.ts";
import { stepTableFor } from "../../src/problem/step-table.ts";
import { COURSE } from "../../src/teaching/course/index.ts";
import { measureGoals, meets } from "../../src/teaching/goals.ts";
import { slideTo } from "../../src/teaching/sliders.ts";
import { SOLUTIONS } from "./solutions.ts";

export const measure = (problem, figure, place = {}, probe = undefined) =>
  measureGoals(solveBridge(problem), problem, [{ figure, ...place }], probe)[0];

export const fieldsAt = (problem, time, ...points) => evaluateFields(solveBridge(problem), time, points);

export const set = (problem, setting, value, place = {}) => slideTo({ setting, ...place }, value, problem)(problem);

export const tableOf = (problem) => stepTableFor(solveBridge(problem), problem.simulation);
export const cloudOf = (problem, count = problem.simulation.particles) =>
  new Cloud(tableOf(problem), { seed: 0, count });

/** The step's problem with its first sliders at these values. */
export const slid = ({ sliders, setup }, ...values) =>
  values.reduce((problem, value, n) => slideTo(sliders[n], value, setup.problem)(problem), setup.problem);

export const passes = ({ goals, setup }, problem, probe = setup.probe) =>
  measureGoals(solveBridge(problem), problem, goals, probe).every((value, i) => meets(goals[i], value));

/** All that a student reads in a step, in order, apart from the formula and the labels. */
export const proseOf = ({ text, question, hints = [], learned }) =>
  [text, ...(question?.choices ?? []), question?.explanation, ...hints, learned].filter(Boolean);

/**
 * A test of one lesson. `says` fails unless the lesson has that phrase, which the test builds from what it computes. At
 * the end, no number but 0 and 1 may be left that no phrase has covered.
 */
export function holding(name, check) {
  test(`what the lesson ${name} says is true`, () => {
    const { steps } = COURSE[name];
    const whole = steps.flatMap((step) => [...proseOf(step), ...Object.values(step.symbols ?? {})]).join("\n");
    const phrases = [];
    const says = (...claimed) => claimed.forEach((phrase) => (expect(whole).toContain(phrase), phrases.push(phrase)));
    const { question, setup } = steps.find((step) => step.question);
    const answers = (choice) => (
      expect(question.choices[question.answer]).toBe(choice),
      phrases.push(...question.choices)
    );
    const start = steps[0].setup.problem;
    const revealed = question.reveal;
    const challenge = steps.at(-1);
    check({ says, answers, steps, start, asked: setup, revealed, challenge, solution: SOLUTIONS[name].sliders });
    expect(phrases, "the prediction's answer is held").toContain(question.choices[0]);
    const rest = phrases
      .sort((a, b) => b.length - a.length)
      .reduce((text, phrase) => text.replaceAll(phrase, "…"), whole);
    expect(rest.match(/.{0,20}(?<![\w.])(?![01](?![\d]|[.,]\d))\d.{0,20}/g)).toBeNull();
  });
}

/** How many standard errors a count of `total` draws lies from the share `expected`. */
export const shareScore = (count, total, expected) =>
  Math.abs(count / total - expected) / Math.sqrt((expected * (1 - expected)) / total);

export const isRising = (values) => values.every((value, n) => n === 0 || value > values[n - 1]);
export const isFalling = (values) => isRising(values.toReversed());
