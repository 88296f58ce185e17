import { readFileSync } from "node:fs";
import { uniformPair } from "../src/math/sampling/noise.ts";
import { expect, test } from "./lab.ts";
import { countResources } from "./sabotage.ts";

const FILES = ["stiff", "drift-3d", "free-line", "mixture-with-drift", "wide-target"].map((name) =>
  readFileSync(`test/vectors/${name}.problem.json`, "utf8"),
);
const TEXTS = ["0", "1", "0,5", "-2", "3", "7.5", "40", "1e-6", "1e6", "oops", ""];

/** Runs inside the page, which makes an action take milliseconds. `draws` are three uniform numbers per action. */
async function rampage({ draws, files, texts }) {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const fire = (target, Kind, type, options) =>
    target?.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...options }));
  const pause = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  // A made-up pointer cannot be captured.
  Element.prototype.setPointerCapture = () => undefined;

  for (const [kind, which, how] of draws) {
    const pick = (list, share = which) => list[Math.floor(share * list.length)];
    if (kind < 0.3) {
      const handle = pick(all(".handle, .break"));
      for (const [type, share] of [
        ["pointerdown", 0],
        ["pointermove", 0.5],
        ["pointermove", 1],
        ["pointerup", 1],
      ]) {
        fire(handle, PointerEvent, type, {
          clientX: share * 300 * (how - 0.5),
          clientY: share * 200 * Math.sin(99 * how),
        });
      }
    } else if (kind < 0.55) {
      const field = pick(all(".inspector input.number, .time-field input"));
      field.focus();
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(field, pick(texts, how));
      fire(field, Event, "input");
      field.blur();
    } else if (kind < 0.75)
      pick(
        all(
          ".part-choice button, .chips button, .inspector .actions button, .layers input, .view-bar > button, .stage-message button",
        ),
      )?.click();
    else if (kind < 0.91) fire(document.body, KeyboardEvent, "keydown", { key: how < 0.7 ? "z" : "y", ctrlKey: true });
    else if (kind < 0.96) {
      fire(
        all("button").find(({ textContent }) => textContent.startsWith("Presets")),
        KeyboardEvent,
        "keydown",
        { key: "Enter" },
      );
      for (let frames = 0; frames < 30 && all('[role="menuitem"]').length === 0; frames++) await pause();
      pick(all('[role="menuitem"]').filter(({ textContent }) => !textContent.includes("…")))?.click();
    } else {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pick(files).slice(0, how < 0.3 ? 200 : undefined));
      fire(document.body, ClipboardEvent, "paste", { clipboardData });
    }
    await pause();
    const broken = /.{0,80}(NaN|Infinity|stopped working).{0,80}/.exec(document.getElementById("root").innerHTML);
    if (broken) return broken[0];
  }
  return null;
}

test("a seeded monkey breaks nothing and leaks nothing @both", async ({ fresh: lab, page, context }, {
  config,
  project,
}) => {
  const actions = config.metadata.monkeyActions ?? 60;
  await countResources(page);
  await lab.visit();
  const session = await context.newCDPSession(page);
  const footprint = async () => {
    await page.keyboard.press("Escape");
    await lab.preset("E1 corridor");
    if (await lab.button("Unpin A").count()) await lab.click("Unpin A");
    await lab.clickAt([0.5, -0.5]);
    await lab.exportText();
    await session.send("HeapProfiler.collectGarbage");
    const counts = await page.evaluate(() => ({
      resources: window.live.resources.size,
      workers: window.live.workers.size,
    }));
    return { ...counts, heap: (await session.send("Runtime.getHeapUsage")).usedSize };
  };

  const before = await footprint();
  const footprints = [];
  for (const half of [0, 1]) {
    const draws = Array.from({ length: actions / 2 }, (_, n) => [
      ...uniformPair(half, n, 0),
      uniformPair(half, n, 1)[0],
    ]);
    expect(await page.evaluate(rampage, { draws, files: FILES, texts: TEXTS })).toBeNull();
    footprints.push(await footprint());
  }
  await expect(page.getByRole("status")).toContainText(project.name === "cpu" ? "CPU" : "WebGPU");
  expect(footprints[1].resources).toBe(before.resources);
  // The worker for protocol A's figures starts when it is first needed, and stays.
  expect(footprints[1].workers).toBeLessThanOrEqual(before.workers + 1);
  // The first half loads code and fills the undo history, which is bounded.
  expect(footprints[1].heap - footprints[0].heap).toBeLessThan(3e6);
});
