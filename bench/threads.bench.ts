import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { expect, test } from "@playwright/test";

const RUNS = 5;
const COMMAND = "dist/node/cli.js simulate test/vectors/e1-baseline.problem.json --particles 131072".split(" ");

/** The whole command, from its start to the last row of its CSV. */
function timed(threads) {
  const start = performance.now();
  const { status, stdout } = spawnSync(process.execPath, [...COMMAND, "--threads", threads], { maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  expect(status).toBe(0);
  return { threads, seconds, hash: createHash("sha256").update(stdout).digest("hex") };
}

test("simulate on several threads", () => {
  const counts = [...new Set([1, 2, availableParallelism()])].map(String);
  // The counts take turns, so that a change in the machine's load falls on all alike.
  const runs = Array.from({ length: RUNS }, () => counts.map(timed)).flat();
  expect(new Set(runs.map(({ hash }) => hash)).size).toBe(1);
  const medianOf = (count) =>
    runs.flatMap(({ threads, seconds }) => (threads === count ? seconds : [])).sort((a, b) => a - b)[RUNS >> 1];
  for (const count of counts) {
    const [seconds, gain] = [medianOf(count), medianOf("1") / medianOf(count)].map((value) => value.toFixed(2));
    console.log(`simulate, 131,072 particles, --threads ${count}: ${seconds} s, ${gain} times as fast as one`);
  }
});
