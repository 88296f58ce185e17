import { deflateSync } from "node:zlib";
import { range } from "../../src/math/linalg/vector.ts";
import { changeCorridor } from "../../src/problem/edits/corridor.ts";
import { changeIntervals } from "../../src/problem/edits/intervals.ts";
import { e1Baseline } from "../../src/problem/presets/e1.ts";
import { slideTo } from "../../src/teaching/sliders.ts";
import { writtenJson } from "./written.ts";

const start = e1Baseline();

export const TASK = {
  format: "bridge-lab-lesson",
  version: 2,
  title: "Homework 1",
  steps: [
    {
      text: "Choose $\\beta$.",
      setup: { problem: start },
      controls: ["guides", "stiffness"],
      goals: [
        { figure: "corridorLoss", below: 0.55 },
        { figure: "controlEffort", below: 9 },
      ],
      writtenQuestion: "Why?",
    },
  ],
};

/** A stiffness of 40 to 70 meets both goals, 3 only the effort, and 200 only the loss. */
export const stiffened = (across) => slideTo({ setting: "stiffnessAcross" }, across, start)(start);

export const handIn = (student, problem, fields = {}) => ({
  student,
  version: 1,
  setup: { problem },
  lesson: TASK,
  step: 0,
  answer: "It narrows the cloud.",
  ...fields,
});

export const linkOf = (state) => `https://lab.example/#state=${deflateSync(writtenJson(state)).toString("base64url")}`;
export const fileOf = (state) => writtenJson({ format: "bridge-lab-state", ...state }, 2);

/** It looks like the task, and meets the goals of its own copy, whose corridor is far wider. */
export function forged(student) {
  const problem = changeCorridor(() => ({ across: 2, along: 2 }))(start);
  return handIn(student, problem, { lesson: { ...TASK, steps: [{ ...TASK.steps[0], setup: { problem } }] } });
}

/** Sixty, as files by name: 48 pass, 6 do not, 4 are damaged, 1 is forged and 1 changed the noise. Half are links in one list. */
export function classOfSixty() {
  const name = (n) => `Student ${n + 1}`;
  const states = range(60).map((n) => handIn(name(n), stiffened(n % 10 === 3 ? 3 : 40 + n / 2)));
  states[7] = forged(name(7));
  states[8] = handIn(name(8), changeIntervals(range(10), () => ({ kappa: 0.8 }))(stiffened(50)));
  states[9] = handIn('=HYPERLINK("x")', stiffened(50), { answer: '-1 + 2, "quoted"\n<b>Zoë</b>' });
  const files = states.slice(0, 30).map(fileOf);
  const links = states.slice(30).map(linkOf);
  files[11] = files[11].slice(0, 900);
  files[12] = "";
  links[1] = links[1].slice(0, -200);
  links[2] = links[2].replace(/.(?=.{300}$)/, (character) => (character === "A" ? "B" : "A"));
  return {
    ...Object.fromEntries(files.map((text, n) => [`${String(n + 1).padStart(2, "0")}.solution.json`, text])),
    "links.txt": links.map((link, n) => `${name(n + 30)}: ${link}`).join("\r\n"),
  };
}
