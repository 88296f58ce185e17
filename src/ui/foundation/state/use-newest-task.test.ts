// @vitest-environment happy-dom
import { act, createElement } from "react";
import { createRoot } from "react-dom/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { useNewestTask } from "./use-newest-task.ts";

function mountHook() {
  vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
  onTestFinished(() => void vi.unstubAllGlobals());
  const root = createRoot(document.createElement("div"));
  const onRender = vi.fn();
  const Host = ({ task }) => void onRender(useNewestTask(task));
  return {
    state: () => onRender.mock.lastCall[0],
    /** Starts a task that ends only when the test says so. */
    async start() {
      const controls = {};
      const task = (signal, report) =>
        new Promise((resolve, reject) => Object.assign(controls, { signal, report, resolve, reject }));
      await act(async () => root.render(createElement(Host, { task })));
      return controls;
    },
    unmount: () => act(async () => root.unmount()),
  };
}

test("a new task does not wait for the task that it replaces, whose late news is ignored", async () => {
  const hook = mountHook();
  const old = await hook.start();
  const newest = await hook.start();
  expect([old.signal.aborted, newest.signal.aborted]).toEqual([true, false]);
  await act(async () => newest.report(0.25));
  await act(async () => (old.report(0.9), old.resolve("old")));
  expect(hook.state()).toMatchObject({ busy: true, progress: 0.25, result: undefined });
  await hook.unmount();
  expect(newest.signal.aborted).toBe(true);
});

test("a result survives a late report of progress, and is only the previous result of the next task", async () => {
  const hook = mountHook();
  const first = await hook.start();
  await act(async () => first.resolve("first"));
  await act(async () => first.report(0.99));
  expect(hook.state()).toMatchObject({ busy: false, result: "first" });
  const second = await hook.start();
  expect(hook.state()).toEqual({ busy: true, previous: "first" });
  await act(async () => second.reject(new Error("The file is empty.")));
  expect(hook.state()).toMatchObject({ busy: false, error: "The file is empty.", previous: "first" });
});
