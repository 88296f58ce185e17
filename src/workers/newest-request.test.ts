import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { delay, NewestRequestQueue, untilAborted } from "./newest-request.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A queue whose requests take 100 ms each, and check their abort signal only at the end. */
function loggingQueue() {
  const log = [];
  const signals = [];
  const queue = new NewestRequestQueue({
    async serve({ name, error }, signal) {
      log.push(`begin ${name}`);
      signals.push(signal);
      await delay(100);
      signal.throwIfAborted();
      if (error) throw error;
      log.push(`end ${name}`);
    },
    onError: (error, { name }) => log.push(`${name} failed: ${error.message}`),
    onIdle: () => log.push("idle"),
  });
  return { queue, log, signals };
}

test("the first request begins at once, and of those that arrive meanwhile only the newest is served", async () => {
  const { queue, log } = loggingQueue();
  for (const name of "abc") queue.submit({ name });
  expect([log, queue.running, queue.waiting]).toEqual([["begin a"], { name: "a" }, { name: "c" }]);
  await vi.runAllTimersAsync();
  expect(log).toEqual(["begin a", "end a", "begin c", "end c", "idle"]);
  expect(queue.running).toBeUndefined();
});

test("a withdrawn request is not served, and the running request goes on", async () => {
  const { queue, log } = loggingQueue();
  for (const request of [{ name: "a" }, { name: "b" }, undefined]) queue.submit(request);
  await vi.runAllTimersAsync();
  expect(log).toEqual(["begin a", "end a", "idle"]);
});

test("cancelling is no error, drops the waiting request, and never lets two requests run together", async () => {
  const { queue, log } = loggingQueue();
  for (const name of "ab") queue.submit({ name });
  queue.cancel();
  expect(queue.waiting).toBeUndefined();
  queue.submit({ name: "c" });
  await vi.advanceTimersByTimeAsync(99);
  expect(log).toEqual(["begin a"]);
  await vi.runAllTimersAsync();
  expect(log).toEqual(["begin a", "begin c", "end c", "idle"]);
});

test.each([
  [50, ["begin a", "begin b", "end b", "idle"]],
  [150, ["begin a", "end a", "begin b", "end b", "idle"]],
])("an abort that is delayed by %i ms reaches only the request that it was meant for", async (wait, expected) => {
  const { queue, log } = loggingQueue();
  for (const name of "ab") queue.submit({ name });
  queue.abort(wait);
  await vi.runAllTimersAsync();
  expect(log).toEqual(expected);
});

test("a failure is reported with its request, and the queue goes on", async () => {
  const { queue, log } = loggingQueue();
  queue.submit({ name: "a", error: new Error("broken") });
  queue.submit({ name: "b" });
  await vi.runAllTimersAsync();
  expect(log).toEqual(["begin a", "a failed: broken", "begin b", "end b", "idle"]);
});

test("a request's signal is aborted once its work has ended", async () => {
  const { queue, signals } = loggingQueue();
  for (const name of "ab") queue.submit({ name });
  await vi.advanceTimersByTimeAsync(100);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
});

test("untilAborted gives the result, or rejects without waiting for work that never ends", async () => {
  const controller = new AbortController();
  const endless = new Promise(() => undefined);
  expect(await untilAborted(Promise.resolve(3), controller.signal)).toBe(3);
  const begunBefore = untilAborted(endless, controller.signal);
  controller.abort();
  await expect(begunBefore).rejects.toMatchObject({ name: "AbortError" });
  await expect(untilAborted(endless, controller.signal)).rejects.toMatchObject({ name: "AbortError" });
});
