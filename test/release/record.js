/**
 * `node test/release/record.js CHECKOUT` writes what that built checkout answers to `test/fixtures/release-VERSION`.
 */

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { CASES } from "./cases.js";
import { answerOf, loadPackage } from "./package.js";

const built = await loadPackage(process.argv[2]);
const folder = `test/fixtures/release-${built.version}`;
mkdirSync(folder, { recursive: true });

for (const [group, cases] of Object.entries(CASES)) {
  const file = `${folder}/${group}.json`;
  // Recorded answers are never replaced. Further cases for a release go into a new group.
  if (existsSync(file)) continue;
  const lines = [];
  for (const [name, question] of Object.entries(cases)) {
    lines.push(`${JSON.stringify(name)}: ${JSON.stringify(await answerOf(question, built))}`);
  }
  writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
}
