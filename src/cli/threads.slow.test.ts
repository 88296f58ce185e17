import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { run, scratchFolder, start } from "../../test/support/cli.ts";
import { interpret } from "../formats/import/interpret.ts";
import * as library from "../index.ts";

const vector = (name) => `test/vectors/${name}.problem.json`;
const E1 = vector("e1-baseline");

function simulate(...args) {
  const { status, stdout } = run(["simulate", ...args]);
  expect(status).toBe(0);
  return stdout;
}

describe("any number of threads gives the same bytes", () => {
  // These settings are awkward on purpose. The threads' particle ranges are not aligned with the batch size, and the
  // times are out of order, repeated and between steps.
  const common = "--particles 777 --steps 300 --seed 5 --times 0.71,0.2001,0.2001,0,1".split(" ");

  test.each([
    ["e1-baseline", "--integrator euler"],
    ["e2-baseline", "--integrator exact"],
    ["drift-3d", "--integrator heun --stochasticity 0"],
    ["free-line", "--first-particle 4294966519"],
    ["mixture-with-drift", "--stochasticity 2"],
    ["couplings/waypoints-matched", "--integrator exact"],
    ["couplings/waypoints-independent", "--integrator heun"],
  ])("%s %s", (name, flags) => {
    const [one, three] = ["1", "3"].map((n) => simulate(vector(name), ...common, ...flags.split(" "), "--threads", n));
    expect(one.split("\n")).toHaveLength(5 * 777 + 2);
    expect(three === one).toBe(true);
  });

  test("in an .npz", () => {
    const [one, three] = ["1", "3"].map((n) => {
      const out = join(scratchFolder(), "paths.npz");
      simulate(E1, ...common, "--threads", n, "--out", out);
      return readFileSync(out);
    });
    expect(three.equals(one)).toBe(true);
  });

  test.each([
    ["with more blocks of text than the threads have in hand", "50001", "2"],
    ["with more threads than particles", "3", "8"],
  ])("%s", (_, particles, threads) => {
    const flags = [E1, "--particles", particles, "--integrator", "exact", "--steps", "10", "--threads"];
    expect(simulate(...flags, threads) === simulate(...flags, "1")).toBe(true);
  });
});

describe("a batch in pieces", () => {
  const SAMPLES = vector("e2-baseline");
  const bridge = library.solve(library.readProblem(readFileSync(SAMPLES)).problem);

  test("has the rows of the whole, numbers and all", () => {
    const rows = (first, count) =>
      simulate(SAMPLES, "--first-particle", first, "--particles", count, "--threads", "2").split("\n").slice(1, -1);
    expect([...rows("0", "1"), ...rows("1", "299"), ...rows("300", "400")]).toEqual(rows("0", "700"));
  });

  test.each(["euler", "exact"])("is the same in the library and in an .npz, by %s", (integrator) => {
    const out = join(scratchFolder(), "piece.npz");
    simulate(SAMPLES, "--integrator", integrator, "--first-particle", "250", "--particles", "10", "--out", out);
    const piece = library.simulate(bridge, { integrator, firstParticle: 250, particles: 10 }).x[0];
    expect(piece).toEqual(library.simulate(bridge, { integrator, particles: 260 }).x[0].slice(500));
    expect(interpret(readFileSync(out)).contents.slices[0].x).toEqual(piece);
  });

  test("ends at the last particle that the noise can count", () => {
    expect(simulate(E1, "--first-particle", "4294967295", "--particles", "1")).toMatch(/\n1,4294967295,/);
    expect(run(["simulate", E1, "--first-particle", "4294967295", "--particles", "2"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/For 2 particles give a whole number from 0 to 4294967294, or use another seed/),
    });
    for (const firstParticle of [-1, 0.5, 2 ** 32])
      expect(() => library.simulate(bridge, { firstParticle })).toThrow(library.InputError);
  });
});

describe.each(["1", "2"])("with --threads %s", (threads) => {
  const flags = ["--no-progress", "simulate", E1, "--threads", threads];

  test("a closed pipe ends it quietly", async () => {
    const piped = start([...flags, "--particles", "200000", "--steps", "10", "--integrator", "exact"]);
    await once(piped.stdout, "data");
    piped.stdout.destroy();
    expect([(await once(piped, "close"))[0], piped.errors]).toEqual([0, ""]);
  });

  test("a closed standard error loses the notes, and not the result", async () => {
    const out = join(scratchFolder(), "paths.csv");
    const child = start([...flags, "--particles", "100", "--steps", "3", "--out", out]);
    child.stderr.destroy();
    expect([(await once(child, "close"))[0], existsSync(out)]).toEqual([0, true]);
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s leaves no file behind", async (signal) => {
    const folder = scratchFolder();
    const slow = start([...flags, "--particles", "1000000", "--steps", "20000", "--out", join(folder, "paths.csv")]);
    await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(1), 20_000);
    slow.kill(signal);
    expect([(await once(slow, "close"))[1], readdirSync(folder)]).toEqual([signal, []]);
  });
});

test.each([
  ["paths.csv", "throw new Error('broken')", "broken"],
  ["paths.npz", "process.exit(7)", "it ended with status 7"],
])("a thread that fails ends the others, and leaves no %s", async (name, fault, cause) => {
  const folder = scratchFolder();
  const script = join(scratchFolder(), "fault.cjs");
  writeFileSync(script, `if (require("node:worker_threads").workerData?.part?.firstParticle > 0) ${fault};`);
  const flags = ["--threads", "2", "--particles", "1000000", "--steps", "20000", "--out", join(folder, name)];
  const child = start(["--no-progress", "simulate", E1, ...flags], ["--require", script]);
  expect([(await once(child, "close"))[0], readdirSync(folder)]).toEqual([1, []]);
  expect(child.errors).toBe(
    `bridge-lab: A thread of the simulation failed (${cause}). If memory ran out, ask for fewer --threads or --particles.\n`,
  );
});
