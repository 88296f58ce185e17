/** Runs the examples of docs/command-line.md in order, and compares their output with the page. */

import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, run, scratchFolder } from "../../test/support/cli.ts";

const page = readFileSync("docs/command-line.md", "utf8");
const commands = [
  ...run(["--help"])
    .stdout.split("Commands:")[1]
    .matchAll(/^ {2}([a-z]+) \[options\]/gm),
].map(([, name]) => name);

test("every command has a section with an example", () => {
  expect(commands.length).toBeGreaterThanOrEqual(17);
  const sections = page.toLowerCase().split(/^## /m);
  for (const name of commands)
    expect(
      sections.find((text) => text.startsWith(`${name}\n`)),
      name,
    ).toContain("\n$ bridge-lab");
});

test("every example prints what the page shows", () => {
  const cwd = scratchFolder();
  copyFileSync("test/fixtures/hand-in-v1.json", join(cwd, "hand-in.json"));
  const examples = [...page.matchAll(/```console\n([^]*?)```/g)].flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  expect(examples.length).toBeGreaterThan(commands.length);
  for (const example of examples) {
    const [command, ...shown] = example.trimEnd().split("\n");
    const line = command.replace("bridge-lab", `"${process.execPath}" "${BIN}" --no-progress`);
    const { status, stdout } = spawnSync(`${line} 2>&1`, { cwd, shell: true, encoding: "utf8" });
    // An ellipsis stands for further digits, or on a line of its own for all further lines.
    const pattern = shown.map((text) =>
      text === "…" ? "[^]*" : text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", "\\d*"),
    );
    expect(stdout.replace(/ +$/gm, "").trimEnd(), command).toMatch(new RegExp(`^${pattern.join("\n")}$`));
    expect(status, command).toBe(0);
  }
});
