/** Tests the stage's state machine together with its frame loops and effects, on renderers that the test controls. */

import { expect, onTestFinished, test, vi } from "vitest";
import { AT_THE_LIMITS } from "../../../../e2e/large-problem.ts";
import { decodeProblem } from "../../../problem/decode.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { drawsBackend } from "../../../render/cpu/cpu-backend.ts";
import { WorkerStopped } from "../../../workers/worker-handle.ts";
import { fallBackToCpu } from "../../foundation/state/backend.ts";
import { SLOW_MILLISECONDS } from "../../foundation/state/jobs.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { startStageLoop } from "./stage-loop.ts";

/** The calls of `render` that have not ended. */
const rendering = vi.hoisted(() => new Set());

vi.stubGlobal("document", { createElement: () => ({}) });
vi.mock("../../foundation/state/backend.ts", () => ({ fallBackToCpu: vi.fn() }));
vi.mock("../../../render/renderer.ts", () => ({
  Renderer: class {
    constructor(backend, canvas) {
      this.backend = backend;
      this.canvas = Object.assign(canvas, { backend });
    }
    render(run, frame, options) {
      return new Promise((resolve, reject) => {
        const call = { renderer: this, run, frame, ...options };
        const ending = (end) => (value) => (rendering.delete(call), end(value), vi.advanceTimersByTimeAsync(0));
        call.finish = ending(() => resolve({ run, frame, warning: null, method: "Euler" }));
        call.fail = ending(reject);
        rendering.add(call);
      });
    }
    readTallies = async () => [];
    dispose() {
      for (const call of rendering) if (call.renderer === this) call.fail(new DOMException("Ended", "AbortError"));
    }
  },
}));

const LAYERS = { density: true, route: true };
const smallRun = () => ({ problem: PRESETS["e1-baseline"]() });
const largeRun = () => ({ problem: decodeProblem(AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"]()) });
const inputError = () => Object.assign(new Error("Weaken the drift."), { name: "InputError" });

const elapse = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
const paths = () => [...rendering].find(({ renderer }) => renderer.backend !== drawsBackend);
const draws = () => [...rendering].find(({ renderer }) => renderer.backend === drawsBackend);
const status = () => useStageStatus.getState().current;

/** `shown` lists the pictures that reached the screen, such as "draws at 0.5". */
function newStage(run, kind = "cpu") {
  vi.useFakeTimers();
  vi.mocked(fallBackToCpu).mockClear();
  const shown = [];
  const host = { replaceChildren: (canvas) => (host.canvas = canvas) };
  const loop = startStageLoop({ kind }, "current", host, (picture) => {
    stage.picture = picture;
    shown.push(`${host.canvas.backend === drawsBackend ? "draws" : "paths"} at ${picture.frame.time}`);
  });
  onTestFinished(() => (loop.dispose(), void vi.useRealTimers()));
  function request(time, changes = {}) {
    const { stopped = false, draft = false, particles = 100 } = changes;
    run = changes.run ?? run;
    loop.request({ run, frame: { time, particles, layers: LAYERS }, draft, playing: false }, stopped);
    return elapse();
  }
  const stage = { loop, host, shown, request };
  return stage;
}

async function stageAwaitingDraws() {
  const stage = newStage(smallRun());
  await stage.request(0.5);
  paths().onProgress(0.25);
  await elapse(SLOW_MILLISECONDS);
  return stage;
}

async function stageWithDraws() {
  const stage = await stageAwaitingDraws();
  await draws().finish();
  await draws().finish();
  stage.shown.length = 0;
  return stage;
}

async function largeStageWithDraws() {
  const stage = newStage(largeRun());
  await stage.request(0.5);
  await draws().finish();
  await draws().finish();
  return stage;
}

test("quick paths need no draws, skip overtaken requests, and keep the stage busy until the last is drawn", async () => {
  const { request, shown, host } = newStage(smallRun());
  for (const time of [0.1, 0.2, 0.3]) await request(time);
  await paths().finish();
  expect(host.ariaBusy).toBe("true");
  await paths().finish();
  expect([shown, host.ariaBusy, rendering.size]).toEqual([["paths at 0.1", "paths at 0.3"], "false", 0]);
  expect(status()).toMatchObject({ drawn: 100, method: "Euler", progress: null, showsDraws: false });
});

test.each([
  [false, true],
  [true, false],
])("when the running picture is a draft: %s, an edit aborts it: %s", async (draft, aborted) => {
  const { request } = newStage(smallRun());
  await request(0.5, { draft });
  await request(0.5, { draft, run: smallRun() });
  expect(paths().signal.aborted).toBe(aborted);
});

test("a large problem's first picture is of draws without the expensive layers, and the rest follows", async () => {
  const stage = newStage(largeRun());
  await stage.request(0.5);
  expect([paths(), draws().frame.layers]).toMatchObject([undefined, { density: true, route: false }]);
  await elapse(SLOW_MILLISECONDS);
  expect(status()).toMatchObject({ progress: 0, showsDraws: false });
  await draws().finish();
  expect([stage.shown, status().showsDraws]).toEqual([["draws at 0.5"], true]);
  for (const { frame } of [stage.picture, draws(), paths()]) expect(frame.layers).toBe(LAYERS);
});

test("the paths of a large problem wait during a gesture, and after an edit until its draws are shown", async () => {
  const { request } = await largeStageWithDraws();
  await request(0.6, { draft: true });
  expect(paths()).toBeUndefined();
  await draws().finish();
  const run = largeRun();
  await request(0.6, { run });
  expect(paths()).toBeUndefined();
  await draws().finish();
  expect(paths().run).toBe(run);
});

test("a small problem that is slow before its first step gets no draws, and an edit ends its worker", async () => {
  const { request } = newStage(smallRun());
  await request(0.5);
  await elapse(SLOW_MILLISECONDS);
  expect([status().progress, draws()]).toEqual([0, undefined]);
  const run = smallRun();
  await request(0.5, { run });
  expect(paths().run).toBe(run);
});

test("draws are shown while the paths are behind, until the paths arrive", async () => {
  const { request, shown } = await stageWithDraws();
  expect(status()).toMatchObject({ progress: 0.25, showsDraws: true });
  await paths().finish();
  await paths().finish();
  expect([shown.at(-1), status()]).toMatchObject(["paths at 0.5", { progress: null, showsDraws: false }]);
  await request(0.6);
  expect(draws()).toBeUndefined();
});

test("late paths of an older request do not replace the draws of a newer request", async () => {
  const { request, shown } = await stageWithDraws();
  await request(0.75);
  await draws().finish();
  await paths().finish();
  expect(shown).toEqual(["draws at 0.75"]);
  await paths().finish();
  expect(shown).toEqual(["draws at 0.75", "paths at 0.75"]);
});

test.each([
  ["arrive", () => draws().finish()],
  ["fail", () => draws().fail(inputError())],
])("draws that %s after the paths have caught up are ignored", async (_, end) => {
  const { shown } = await stageAwaitingDraws();
  await paths().finish();
  await elapse(SLOW_MILLISECONDS);
  await end();
  expect([shown, status()]).toMatchObject([["paths at 0.5"], { progress: null, showsDraws: false, error: null }]);
});

test("once stopped, only the draws follow the clock, and resuming moves the particles again", async () => {
  const { request, shown } = await stageWithDraws();
  await request(0.75, { stopped: true });
  await draws().finish();
  expect([shown, paths(), status()]).toMatchObject([
    ["draws at 0.75"],
    undefined,
    { progress: null, showsDraws: true },
  ]);
  await request(0.75);
  expect(paths().frame.time).toBe(0.75);
});

test("stopping before the first picture ends all work, and resuming begins the first picture again", async () => {
  const { request, host } = newStage(largeRun());
  await request(0.5);
  await request(0.5, { stopped: true });
  expect([rendering.size, host.ariaBusy, status().showsDraws]).toEqual([0, "false", false]);
  await request(0.5);
  expect([paths(), draws().frame.layers.route]).toEqual([undefined, false]);
});

test("if the draws fail, the paths go on alone however slow they are", async () => {
  const { request, shown } = newStage(largeRun());
  await request(0.5);
  await draws().fail(new Error("The script could not be loaded."));
  await paths().finish();
  await request(0.75);
  await elapse(SLOW_MILLISECONDS);
  expect([shown, draws(), status()]).toMatchObject([["paths at 0.5"], undefined, { progress: 0, error: null }]);
});

test.each([
  ["paths", smallRun, paths],
  ["draws", largeRun, draws],
])("a problem that the %s cannot solve says why, and is tried again only after an edit", async (_, newRun, call) => {
  const { request } = newStage(newRun(), "gpu");
  await request(0.5);
  await call().fail(inputError());
  await request(0.75);
  expect([status().error, rendering.size]).toEqual(["Weaken the drift.", 0]);
  expect(fallBackToCpu).not.toHaveBeenCalled();
  await request(0.75, { run: newRun() });
  await call().finish();
  expect(status().error).toBeNull();
});

test("late draws of a run whose paths have failed do not hide the error, and fewer particles are tried", async () => {
  const { request, shown } = await stageAwaitingDraws();
  await paths().fail(new Error("Out of memory."));
  await draws().finish();
  expect([shown, status().error]).toEqual([[], "Out of memory."]);
  await request(0.5, { particles: 10 });
  expect(paths().frame.particles).toBe(10);
});

test("a failure of the GPU switches to the CPU, and is not blamed on the problem", async () => {
  const { request } = newStage(smallRun(), "gpu");
  await request(0.5);
  await paths().fail(new Error("Out of memory."));
  expect(fallBackToCpu).toHaveBeenCalledExactlyOnceWith("The GPU failed: Out of memory.");
  expect(status().error).toBeNull();
});

test("a crashed worker is restarted three times before the stage gives up, and the GPU is not blamed", async () => {
  const { request } = newStage(smallRun(), "gpu");
  await request(0.5);
  const renderers = new Set();
  for (let crash = 0; crash < 4; crash++) {
    renderers.add(paths().renderer);
    await paths().fail(new WorkerStopped("A background worker was killed."));
  }
  expect([renderers.size, paths(), status().error]).toEqual([4, undefined, "A background worker was killed."]);
  expect(fallBackToCpu).not.toHaveBeenCalled();
});

test("a disposed stage ends its work and leaves the host to the next stage", async () => {
  const { loop, host } = await stageAwaitingDraws();
  loop.dispose();
  await elapse(SLOW_MILLISECONDS);
  expect([rendering.size, host.ariaBusy, status().progress]).toEqual([0, "true", null]);
});
