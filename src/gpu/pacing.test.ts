import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Pacing } from "./pacing.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/**
 * Offers a picture every 16 ms for three simulated seconds. A picture takes the device `work` ms, and the browser
 * reports finished work only every `tick` ms. The first measurement of the latency is delayed by another `hiccup` ms.
 */
async function play({ work, tick, hiccup = 0 }) {
  let busyUntil = 0;
  let waits = 0;
  const onSubmittedWorkDone = () => {
    const now = performance.now();
    const at = tick * (Math.floor(Math.max(busyUntil, now) / tick) + 1) + (waits++ === 1 ? hiccup : 0);
    return new Promise((resolve) => setTimeout(resolve, at - now));
  };
  const pacing = new Pacing({ onSubmittedWorkDone });
  const backlogs = [];
  void (async () => {
    await pacing.start();
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, 16));
      await pacing.waitForCapacity();
      backlogs.push(Math.max(busyUntil - performance.now(), 0));
      busyUntil = Math.max(busyUntil, performance.now()) + work;
      void pacing.finished();
    }
  })();
  await vi.advanceTimersByTimeAsync(3000);
  return { latency: pacing.latency, backlogs };
}

test("a browser that reports only every 100 ms still gets every picture", async () => {
  const { latency, backlogs } = await play({ work: 2, tick: 100 });
  expect(latency).toBe(100);
  expect(backlogs.length).toBeGreaterThanOrEqual(Math.floor((3000 - 200) / 16));
});

test("work does not pile up on a slow device, even after a first sample that was late", async () => {
  const { latency, backlogs } = await play({ work: 60, tick: 1, hiccup: 128 });
  expect(latency).toBe(1);
  expect(backlogs[3]).toBeGreaterThan(100);
  expect(new Set(backlogs.slice(-20))).toEqual(new Set([0]));
});

test("a slow device in a browser that reports late is never more than a few pictures behind", async () => {
  const { backlogs } = await play({ work: 60, tick: 100 });
  expect(Math.max(...backlogs)).toBeLessThan(7 * 60);
});
