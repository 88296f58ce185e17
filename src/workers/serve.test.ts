import { wrap } from "comlink";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "./serve.ts";

/**
 * Serves a small API as a worker would, with `locks` as `navigator.locks`. `seen` records the kind of each message that
 * reaches the page.
 */
function servedWith(locks) {
  const { port1: page, port2: worker } = new MessageChannel();
  onTestFinished(() => (page.close(), void vi.unstubAllGlobals()));
  vi.stubGlobal("navigator", { locks });
  vi.stubGlobal("addEventListener", (...parts) => worker.addEventListener(...parts));
  vi.stubGlobal("postMessage", (...parts) => worker.postMessage(...parts));
  serve({ double: (value) => 2 * value });
  const seen = [];
  page.addEventListener("message", ({ data }) => seen.push(data.lockName ? "lock" : "answer"));
  return { remote: wrap(page), seen };
}

test("a worker names its lock before it gives any answer, however slowly the lock is granted", async () => {
  const { remote, seen } = servedWith({ request: (_, hold) => new Promise(() => setTimeout(hold, 50)) });
  expect(await Promise.all([remote.double(1), remote.double(2)])).toEqual([2, 4]);
  expect(seen).toEqual(["lock", "answer", "answer"]);
});

test.each([
  ["missing", undefined],
  ["refused", { request: () => Promise.reject(new Error("Denied")) }],
])("a worker still answers where locks are %s", async (_, locks) => {
  expect(await servedWith(locks).remote.double(3)).toBe(6);
});
