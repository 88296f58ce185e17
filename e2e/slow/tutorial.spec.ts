import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { findPython } from "../../test/support/python.ts";
import { expect, expectNear, NEWCOMER, test } from "../lab.ts";
import { followTutorial } from "../tutorial.ts";

test.use({ ...NEWCOMER, reducedMotion: "no-preference" });

test("the tutorial is true, from the first drag to Python", async ({ fresh: lab }, { outputDir: cwd }) => {
  const { file, effort } = await followTutorial(lab);
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, file.name), file.bytes);

  const run = (program, args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
  const text = readFileSync("docs/tutorial.md", "utf8");
  const [report, , grade] = [...text.matchAll(/^npx bridge-lab (.*)/gm)].map(([, line]) =>
    run(process.execPath, [resolve("dist/node/cli.js"), ...line.split(" ")]),
  );
  expectNear(JSON.parse(report).controlEffort.value, effort, 1e-4);
  expect(grade.match(/within sampling noise/g)).toHaveLength(2);

  const printed = run(findPython(), ["-c", /```python\n([^]*?)```/.exec(text)[1]]);
  expectNear(Number(printed.trim().split("\n").at(-1)), 0.7, 4 * Math.sqrt((0.7 * 0.3) / 10_000));
});
