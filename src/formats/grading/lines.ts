/** The grades of one submission as plain text, with a table for each time. */

import { FIELDS } from "../../math/checks/field-errors.ts";
import { dataTimeText, type DataClock } from "../../problem/data-clock.ts";
import { brief, counted, listed } from "../../problem/input-error.ts";
import { samplesVerdictOf, type Grade } from "./grade.ts";
import { couplingTests, FIELD_TITLES, sampleTests, type TitledTest } from "./titles.ts";

const line = (name: string, ...cells: string[]): string =>
  `  ${name}${cells.map((cell, n) => cell.padStart(n === 0 ? 27 - name.length : 13)).join("")}\n`;

const noiseText = ({ withinNoise }: { withinNoise: boolean }): string =>
  `${withinNoise ? "within" : "beyond"} sampling noise`;

const testLines = (tests: readonly TitledTest[]): string[] => [
  line("", "error", "if perfect", "noise limit"),
  ...tests.map(([title, { error, typical, limit, withinNoise }]) =>
    line(title, ...[error, typical, limit].map(brief), withinNoise ? "ok" : "too large"),
  ),
];

function fieldLines(grade: Grade): string[] {
  const rows = FIELDS.flatMap((name) => {
    const field = grade[name];
    if (!field) return [];
    const { relativeL2, absoluteL2, hint } = field;
    const absolute = absoluteL2 === undefined ? [] : [brief(absoluteL2)];
    return (
      line(FIELD_TITLES[name], relativeL2 === null ? "undefined" : brief(relativeL2), ...absolute) +
      (hint ? `    ${hint}\n` : "")
    );
  });
  const hasAbsolute = FIELDS.some((name) => grade[name]?.absoluteL2 !== undefined);
  return rows.length > 0 ? [line("", "relative L2", ...(hasAbsolute ? ["absolute L2"] : [])), ...rows] : [];
}

function tableOf(grade: Grade, clock?: DataClock): string {
  const { t, bin, count } = grade;
  const samples = samplesVerdictOf(grade);
  const noise = samples && `: ${noiseText(samples)}`;
  const errors = FIELDS.flatMap((name) =>
    (grade[name]?.relativeL2 ?? null) === null
      ? []
      : `${brief(grade[name]?.relativeL2 ?? 0)} in the ${FIELD_TITLES[name].toLowerCase()}`,
  );
  const verdict = noise ?? (grade.samples && errors.length > 0 ? `: a relative error of ${listed(errors)}` : "");
  const timestep = grade.timestep === undefined ? "" : `${bin ? "Around timestep" : "Timestep"} ${grade.timestep}, at `;
  const heading = `${timestep}t = ${bin ? bin.map(brief).join(" to ") : t}, ${counted(count, "point")}${verdict}\n`;
  const own = clock
    ? `  In the data's own time: ${(bin ?? [t]).map((time) => dataTimeText(clock, time)).join(" to ")}\n`
    : "";
  return [
    heading,
    own,
    ...(samples ? testLines(sampleTests(samples)) : []),
    samples?.hint ? `    ${samples.hint}\n` : "",
    ...fieldLines(grade),
    grade.driftKl === undefined ? "" : `  Drift KL per unit of time: ${brief(grade.driftKl)}\n`,
    grade.outsideNoise === undefined
      ? ""
      : `  Error where no control can act, which the drift KL leaves out: ${brief(grade.outsideNoise)}\n`,
  ].join("");
}

export function gradeTables(grades: readonly Grade[], clock?: DataClock): string[] {
  const { coupling } = grades.find((grade) => grade.coupling) ?? {};
  const [integral] = grades.flatMap(({ driftKlIntegral }) => driftKlIntegral ?? []);
  const pairing = coupling && [
    `The pairing of starts with ends: ${noiseText(coupling)}\n`,
    ...testLines(couplingTests(coupling)),
  ];
  return [
    ...grades.map((grade) => tableOf(grade, clock)),
    ...(pairing ? [pairing.join("")] : []),
    ...(integral === undefined ? [] : [`Drift KL, integrated over time: ${brief(integral)}\n`]),
  ];
}
