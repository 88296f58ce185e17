/**
 * `node test/release/record.js CHECKOUT` writes what that built checkout answers to `test/fixtures/release-VERSION`.
 */

import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { CASES } from "./cases.js";
import { answerOf, loadPackage } from "./package.js";

const built = await loadPackage(process.argv[2]);
const folder = `test/fixtures/release-${built.version}`;
mkdirSync(folder, { recursive: true });
const releases = readdirSync("test/fixtures").filter((name) => name.startsWith("release-"));

for (const [group, cases] of Object.entries(CASES)) {
  const file = `${folder}/${group}.json`;
  // Recorded answers are never replaced or repeated. A release puts its new cases into a new group.
  if (releases.some((release) => existsSync(`test/fixtures/${release}/${group}.json`))) continue;
  const lines = [];
  for (const [name, question] of Object.entries(cases)) {
    lines.push(`${JSON.stringify(name)}: ${JSON.stringify(await answerOf(question, built))}`);
  }
  writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
}
