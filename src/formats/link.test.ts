import { readFileSync } from "node:fs";
import { zlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { forRandomCases } from "../../test/support/random-problem.ts";
import { asWritten } from "../../test/support/written.ts";
import { decodeProblem } from "../problem/decode.ts";
import { interpret } from "./import/interpret.ts";
import { decodeLink, encodeLink } from "./link.ts";

describe("links", () => {
  const stored = readFileSync("test/fixtures/link-v1.txt", "utf8").trim();
  const lesson = interpret(readFileSync("test/fixtures/lesson-v1.json")).contents.lesson;
  const linkOf = (bytes) => Buffer.from(zlibSync(bytes, { level: 1 })).toString("base64url");

  test("round-trip exactly", () =>
    forRandomCases(({ problem, time }) =>
      expect(decodeLink(encodeLink({ version: 1, setup: { problem, time } }))).toEqual({
        version: 1,
        setup: { problem, time },
      }),
    ));

  test("of version 1, and a lesson of version 1, open whole", () => {
    const problem = JSON.parse(readFileSync("test/fixtures/problem-v1.json", "utf8"));
    expect(decodeLink(`${stored.slice(0, 70)}%0A${stored.slice(70)}).`)).toMatchObject({
      setup: { problem: decodeProblem(problem), time: 0.25, layers: ["density", "trails"] },
      step: 1,
      student: "S",
      lesson,
    });
    expect(lesson.steps.map(({ setup }) => setup.problem.name)).toEqual(["E1 corridor", "E1 corridor"]);
  });

  test("say so wherever they are cut off", () => {
    for (let length = 0; length < stored.length; length += 7)
      expect(() => decodeLink(stored.slice(0, length))).toThrow(/link is cut off/);
  });

  test("cannot pass the limits", () => {
    const { setup } = asWritten(decodeLink(stored));
    const edited = (change) => () =>
      decodeLink(linkOf(Buffer.from(JSON.stringify({ version: 1, setup: { ...setup, ...change } }))));
    expect(edited({ problem: { ...setup.problem, simulation: { particles: 1e9 } } })).toThrow(
      /simulation\.particles is 1000000000\. Make it at most/,
    );
    expect(
      edited({
        axes: [
          [1, 0, 0],
          [0, 1, 0],
        ],
      }),
    ).toThrow(/axes are not two orthonormal rows/);
    expect(() => decodeLink(linkOf(new Uint8Array(70 * 2 ** 20)))).toThrow(/unpacks to more than the limit/);
  });
});
