import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, start } from "../../../../test/support/cli.ts";
import { findWebKit, openWebKit } from "../../../../test/support/webkit.ts";

const PATIENCE = { timeout: 90_000, interval: 250 };

test("in WebKit the lab draws, a dialog is as high as its contents, and a workbook opens", async ({ skip }) => {
  skip(!findWebKit(), "WebKit was not tested. Install Debian's webkit2gtk-driver, xvfb and xauth to test it.");
  const server = start(["open", "--port", "0"]);
  const [address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
  const { goTo, evaluate } = await openWebKit(scratchFolder());
  const textOf = (selector) => evaluate((wanted) => document.querySelector(wanted)?.textContent ?? "", selector);
  const click = (name) =>
    evaluate(
      (wanted) =>
        [...document.querySelectorAll("button")]
          .find((button) => (button.ariaLabel ?? button.textContent) === wanted)
          .click(),
      name,
    );

  await goTo(address);
  await expect.poll(() => textOf(".tally"), PATIENCE).toContain("going here");

  // Count how often each worker's entry script runs. Each run posts one message that has a `lockName`.
  await evaluate(() => {
    const NativeWorker = Worker;
    window.runs = [];
    window.Worker = function (...parts) {
      const worker = new NativeWorker(...parts);
      const n = window.runs.push(0) - 1;
      worker.addEventListener("message", ({ data }) => data?.lockName && window.runs[n]++);
      return worker;
    };
  });

  await click("Share");
  await expect.poll(() => textOf("dialog"), PATIENCE).toContain("Video");
  await click("Video");
  await expect.poll(() => textOf("dialog"), PATIENCE).toContain("Save a video");
  expect(await evaluate(() => document.querySelector("dialog").offsetHeight / innerHeight)).toBeLessThan(0.4);
  await click("Close");

  await evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "points.xlsx"));
      const input = document.querySelector('input[type="file"]');
      input.files = dataTransfer.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    },
    [...readFileSync("test/fixtures/saved-by/points-pandas.xlsx")],
  );
  await expect.poll(() => textOf("dialog"), PATIENCE).toMatch(/\d+ points/);
  expect(await evaluate(() => Math.max(...window.runs))).toBe(1);
});
