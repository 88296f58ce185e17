import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CASES } from "./cases.js";
import { differences } from "./differences.js";
import { answerOf, loadPackage } from "./package.js";

const built = await loadPackage(".");

describe.each(readdirSync("test/fixtures").filter((name) => name.startsWith("release-")))("%s", (release) => {
  describe.each(Object.keys(CASES))("%s", (group) => {
    const answers = JSON.parse(readFileSync(`test/fixtures/${release}/${group}.json`, "utf8"));
    test.each(Object.keys(answers))("%s", async (name) => {
      const question = CASES[group][name];
      expect(differences(await answerOf(question, built), answers[name], question.tolerance)).toEqual([]);
    });
  });

  test("a program written against its types still compiles", () => {
    const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023".split(" ");
    const { stdout, status } = spawnSync(
      process.execPath,
      ["node_modules/typescript/bin/tsc", ...flags, `test/fixtures/${release}/program.ts`],
      { encoding: "utf8" },
    );
    expect([stdout, status]).toEqual(["", 0]);
  });
});

describe("the comparison", () => {
  const released = { t: [0.5, 1], fit: { name: "a", score: null }, notes: ["One."] };

  test("allows new fields, rounding, and reworded or further notes", () => {
    const today = { t: [0.5 + 1e-13, 1], fit: { ...released.fit, more: 1 }, notes: ["Uno.", "Two."], more: [] };
    expect(differences(today, released)).toEqual([]);
  });

  test.each([
    ["a changed number", { t: [0.5, 1 + 1e-8] }],
    ["a number as text", { t: ["0.5", 1] }],
    ["a number that is gone", { t: [null, 1] }],
    ["a longer list", { t: [0.5, 1, 2] }],
    ["a list as an object", { t: { 0: 0.5, 1: 1 } }],
    ["a missing field", { fit: { name: "a" } }],
    ["changed text", { fit: { name: "b", score: null } }],
    ["a lost note", { notes: [] }],
  ])("refuses %s", (_, change) => expect(differences({ ...released, ...change }, released)).toHaveLength(1));
});
