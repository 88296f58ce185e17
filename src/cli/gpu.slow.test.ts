import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { dawnEnvironment } from "../../test/support/dawn.ts";

const env = dawnEnvironment();
const presetText = (name) => run(["preset", name]).stdout;
const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));

test.each([
  ["e1-baseline", "--seed 7 --first-particle 4000000000"],
  ["two-moons", "--integrator exact --steps 1000"],
  ["crossing-streams", "--integrator heun --stochasticity 0"],
  ["h1-release", "--steps 300"],
  ["guidance", "--integrator dpm-solver --steps 20 --class cat --guidance 7.5"],
])("%s with %s has the CPU's particles, to float32", (name, flags) => {
  const args = ["simulate", "-", "--particles", "100", "--times", "0.3,0,0.1234", ...flags.split(" ")];
  const [onCpu, onGpu] = ["cpu", "gpu"].map((device) => run([...args, "--device", device], presetText(name), env));
  expect(onGpu.stderr).toMatch(/The GPU adapter is \w+/);
  expect(onGpu.status).toBe(0);
  expect(onGpu.stdout.split("\n")[0]).toBe(onCpu.stdout.split("\n")[0]);
  const [expected, found] = [onCpu, onGpu].map(({ stdout }) => rowsOf(stdout));
  expect(found.map((row) => row.slice(0, 2))).toEqual(expected.map((row) => row.slice(0, 2)));
  expectClose(
    found.flatMap((row) => row.slice(2)),
    expected.flatMap((row) => row.slice(2)),
    1e-4,
  );
  expect(onGpu.stdout).not.toBe(onCpu.stdout);
});

/** Starts Node with the GPU's buffer size limited to the given number of bytes. */
function withBuffersOf(bytes) {
  const script = `import { globals } from "${pathToFileURL(resolve("node_modules/webgpu/index.js"))}";
    const { requestDevice } = globals.GPUAdapter.prototype;
    const value = { maxBufferSize: ${bytes}, maxStorageBufferBindingSize: ${bytes} };
    globals.GPUAdapter.prototype.requestDevice = async function () {
      return Object.defineProperty(await requestDevice.call(this), "limits", { value });
    };`;
  return { ...env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}` };
}

test("several batches give the bytes of one, at every time, and leave no file behind", () => {
  const folder = scratchFolder();
  const args = "simulate - --device gpu --integrator exact --steps 10 --particles 300001 --times 1,0.5,0.7 --out".split(
    " ",
  );
  const [whole, batched] = [env, withBuffersOf(2 ** 20)].map((each, n) => {
    const out = join(folder, `${n}.npz`);
    const { status, stderr } = run([...args, out], presetText("e1-baseline"), { ...each, TMPDIR: folder });
    expect(status, stderr).toBe(0);
    return Buffer.from(unzipSync(readFileSync(out))["x.npy"]);
  });
  expect(whole.length).toBe(128 + 3 * 300_001 * 16);
  expect(batched.equals(whole)).toBe(true);
  expect(readdirSync(folder)).toEqual(["0.npz", "1.npz"]);

  const absent = { ...withBuffersOf(2 ** 20), TMPDIR: join(folder, "absent"), TEMP: join(folder, "absent") };
  expect(run([...args, join(folder, "2.npz")], presetText("e1-baseline"), absent).stderr).toContain(
    "Set TMPDIR to another folder",
  );
});

test("2²² particles, which need more workgroups than one dispatch has and two read-backs, all start where the CPU's do", () => {
  const out = join(scratchFolder(), "paths.npz");
  const input = presetText("crossing-streams");
  const particles = 2 ** 22;
  const args = ["simulate", "-", "--times", "0"];
  expect(run([...args, "--device", "gpu", "--particles", `${particles}`, "--out", out], input, env).status).toBe(0);
  const bytes = unzipSync(readFileSync(out))["x.npy"];
  const x = new Float64Array(bytes.buffer, bytes.byteOffset + 128);
  for (const first of [0, particles / 2 - 2, particles - 4]) {
    const rows = rowsOf(run([...args, "--particles", "4", "--first-particle", `${first}`], input).stdout);
    expectClose(
      x.subarray(2 * first, 2 * first + 8),
      rows.flatMap((row) => row.slice(2)),
      1e-5,
    );
  }
});

test("a problem whose rows do not fit the device is refused, with the remedy", () => {
  const { status, stderr } = run(["simulate", "-", "--device", "gpu"], presetText("two-moons"), withBuffersOf(2 ** 12));
  expect([status, stderr]).toEqual([1, expect.stringContaining("Simulate it on the CPU")]);
});

test("without the package, the command says what to install, and the CPU still works", () => {
  const folder = scratchFolder();
  cpSync("dist/node", join(folder, "dist/node"), { recursive: true });
  cpSync("package.json", join(folder, "package.json"));
  mkdirSync(join(folder, "node_modules"));
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies))
    symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name), "junction");
  const simulateOn = (device) =>
    spawnSync(
      process.execPath,
      [join(folder, "dist/node/cli.js"), "simulate", "-", "--particles", "2", "--device", device],
      { input: presetText("e1-baseline"), encoding: "utf8" },
    );
  expect(simulateOn("gpu")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("npm install webgpu"),
  });
  expect(simulateOn("cpu").status).toBe(0);
});

test("the library moves particles on a device from Dawn, with no WebGPU globals, and reports a closed device", () => {
  const script = `
    import { create } from "webgpu";
    import { readProblem, simulate, simulateOnGpu, solve } from "./dist/node/index.js";
    globalThis.kept = create([]);
    const adapter = await kept.requestAdapter();
    const device = await adapter.requestDevice();
    const bridge = solve(readProblem(${JSON.stringify(presetText("e1-baseline"))}).problem);
    const options = { particles: 50, times: [0.2, 0.5], seed: 3 };
    const results = [await simulateOnGpu(device, bridge, options), simulate(bridge, options)];
    device.destroy();
    const refusals = await Promise.all([device, bridge].map((first) => simulateOnGpu(first, bridge).catch(String)));
    const plain = results.map((paths) => ({ ...paths, x: paths.x.map((x) => [...x]) }));
    console.log(JSON.stringify([...plain, refusals, adapter.info.isFallbackAdapter]));`;
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--input-type=module"], {
    input: script,
    env,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  const [{ x, ...rest }, { x: expected, ...expectedRest }, refusals, isFallback] = JSON.parse(stdout);
  const notes = isFallback ? [expect.stringContaining("software adapter")] : [];
  expect(rest).toEqual({ ...expectedRest, notes });
  expectClose(x, expected, 1e-4);
  expect(refusals).toEqual([
    expect.stringContaining("The GPU failed (the device was destroyed or lost)"),
    expect.stringContaining("is not a GPUDevice"),
  ]);
});
