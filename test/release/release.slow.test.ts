import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CASES } from "./cases.js";
import { differences, lostNotes } from "./differences.js";
import { answerOf, loadPackage } from "./package.js";

const built = await loadPackage(".");

describe.each(readdirSync("test/fixtures").filter((name) => name.startsWith("release-")))("%s", (release) => {
  const files = readdirSync(`test/fixtures/${release}`);
  const groups = files.flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? []);
  const programs = files.filter((name) => name.endsWith(".ts")).map((name) => `test/fixtures/${release}/${name}`);

  describe.each(groups)("%s", (group) => {
    const answers = JSON.parse(readFileSync(`test/fixtures/${release}/${group}.json`, "utf8"));
    test.each(Object.keys(answers))("%s", async (name) => {
      const question = CASES[group][name];
      expect(differences(await answerOf(question, built), answers[name], question.tolerance)).toEqual([]);
    });
  });

  test("programs written against its types still compile", () => {
    const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023".split(" ");
    const { stdout, status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, ...programs], {
      encoding: "utf8",
    });
    expect([stdout, status]).toEqual(["", 0]);
  });
});

describe("the comparison", () => {
  const released = { t: [0.5, 1], fit: { name: "a", score: null }, notes: ["One."] };

  test("allows new fields, rounding, and further notes", () => {
    const today = { t: [0.5 + 1e-13, 1], fit: { ...released.fit, more: 1 }, notes: ["Zero.", "One."], more: [] };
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
    ["a reworded note", { notes: ["Uno."] }],
    ["notes as one text", { notes: "One." }],
  ])("refuses %s", (_, change) => expect(differences({ ...released, ...change }, released)).toHaveLength(1));

  test("expects a note that is listed as reworded in its new words, and lets a removed note go", () => {
    const changed = new Map([
      ["One.", "Uno."],
      ["Two.", null],
    ]);
    const lostFrom = (today) => lostNotes(today, ["One.", "Two.", "Three."], changed);
    expect(lostFrom(["Uno.", "Three."])).toEqual([]);
    expect(lostFrom(["One.", "Two."])).toEqual(["Uno.", "Three."]);
  });
});
