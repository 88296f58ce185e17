import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { scratchFolder, start } from "../../test/support/cli.ts";
import { randomFile } from "../../test/support/random-problem.ts";

const E1 = "test/vectors/e1-baseline.problem.json";

/** A problem with 256 × 256 pairs that share no matrices, so that every command below would run for minutes. */
function crowdedFile() {
  const [problem, other] = [1, 2].map((seed) => randomFile(seed, { components: 256 }));
  const path = join(scratchFolder(), "crowded.json");
  writeFileSync(path, JSON.stringify({ ...problem, source: { kind: "mixture", ...other.target } }));
  return path;
}

test.each([
  ["report", [], /^report: (guide cost|control effort|field effort) \d+% \(\d+ s\)$/m],
  ["sweep", ["--vary", "noise", "--values", "1,2"], /^sweep: value 1 of 2.* \(\d+ s\)$/m],
  ["reference", [], /^reference: \d+% \(\d+ s\)$/m],
])("%s writes plain lines of progress to a log, and Ctrl-C leaves nothing", async (name, flags, line) => {
  const folder = scratchFolder();
  const child = start([name, crowdedFile(), ...flags, "--out", join(folder, "result")]);
  await vi.waitFor(() => expect(child.errors).toMatch(line), 50_000);
  // While no temporary output file exists, there is no signal handler, so the signal ends the process immediately.
  expect(readdirSync(folder)).toEqual([]);
  child.kill("SIGINT");
  expect([(await once(child, "close"))[1], readdirSync(folder)]).toEqual(["SIGINT", []]);
  expect(child.errors).not.toContain("\r");
});

test("waiting for input shows no progress, and neither does --no-progress", async () => {
  const waiting = start(["flat", "-"]);
  const quiet = start(["report", crowdedFile(), "--no-progress"]);
  await setTimeout(3000);
  expect([waiting.errors, quiet.errors, quiet.exitCode]).toEqual(["", "", null]);
  waiting.stdin.end(readFileSync(E1));
  expect((await once(waiting, "close"))[0]).toBe(0);
});
