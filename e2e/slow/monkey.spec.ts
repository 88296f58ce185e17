import { readFileSync } from "node:fs";
import { uniformPair } from "../../src/math/sampling/noise.ts";
import { E1, expect, test } from "../lab.ts";
import { countResources } from "../sabotage.ts";

const FILES = ["stiff", "drift-3d", "free-line", "mixture-with-drift", "wide-target"].map((name) =>
  readFileSync(`test/vectors/${name}.problem.json`, "utf8"),
);
const TEXTS = ["0", "1", "0,5", "-2", "3", "7.5", "40", "1e-6", "1e6", "oops", ""];

/** What the monkey reaches for, by the kind of action. */
const TARGETS = {
  drag: [".handle", ".break"],
  type: [".inspector input.number", ".time-field input"],
  click: [
    ".part-choice button",
    ".chips button",
    ".inspector .actions button",
    ".layers input",
    ".view-actions button",
    ".stage-message button",
  ],
};
/** How often it takes each kind of action, in twentieths. */
const KINDS = Object.entries({ drag: 6, type: 5, click: 4, undo: 3, preset: 1, paste: 1 }).flatMap(([kind, share]) =>
  Array(share).fill(kind),
);

/** Two uniform numbers per action. Each run of twenty has every kind, in a seeded order. */
function actionsFrom(seed, count) {
  const order = (round) =>
    KINDS.map((kind, i) => ({ kind, key: uniformPair(seed, 20 * round + i, 1)[0] })).sort((a, b) => a.key - b.key);
  return Array.from({ length: count }, (_, n) => [order(Math.floor(n / 20))[n % 20].kind, ...uniformPair(seed, n, 0)]);
}

/**
 * Runs inside the page, which makes an action take milliseconds. It throws if an action finds nothing to act on or
 * breaks the page, and returns the kinds of action that changed something.
 */
async function runActions({ actions, targets, files, texts }) {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const fire = (target, Kind, type, options) =>
    target.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...options }));
  const pause = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const pick = (list, share) => {
    if (list.length === 0) throw new Error("There is nothing to pick from.");
    return list[Math.floor(share * list.length)];
  };
  const controls = () =>
    all(".handle, .break, input, [aria-pressed]")
      .map(({ ariaLabel, ariaPressed, value, checked }) => [ariaLabel, ariaPressed, value, checked])
      .join();
  /** A menu loads when it is first opened, and a worker reads a paste. */
  const waitFor = async (isDone) => {
    for (const deadline = performance.now() + 20_000; !isDone(); await pause())
      if (performance.now() > deadline) throw new Error(`Waited in vain for ${isDone}.`);
  };
  // A made-up pointer cannot be captured.
  Element.prototype.setPointerCapture = () => undefined;

  const perform = {
    drag(which, how) {
      const handle = pick(all(targets.drag), which);
      const at = (share) => ({ clientX: share * 300 * (how - 0.5), clientY: share * 200 * Math.sin(99 * how) });
      fire(handle, PointerEvent, "pointerdown", at(0));
      for (const share of [0.5, 1]) fire(handle, PointerEvent, "pointermove", at(share));
      fire(handle, PointerEvent, "pointerup", at(1));
    },
    type(which, how) {
      const field = pick(all(targets.type), which);
      field.focus();
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(field, pick(texts, how));
      fire(field, Event, "input");
      field.blur();
    },
    click: (which) => pick(all(targets.click), which).click(),
    undo: (_, how) => fire(document.body, KeyboardEvent, "keydown", { key: how < 0.7 ? "z" : "y", ctrlKey: true }),
    async preset(which) {
      const menu = all("button").filter(({ textContent }) => textContent.startsWith("Presets"));
      pick(menu, 0).click();
      await waitFor(() => all(".gallery .cards button").length > 0);
      pick(
        all(".gallery .cards button").filter(({ textContent }) => !textContent.includes("…")),
        which,
      ).click();
    },
    async paste(which, how) {
      const file = pick(files, which);
      const cutOff = how < 0.3;
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", cutOff ? file.slice(0, 200) : file);
      fire(document.body, ClipboardEvent, "paste", { clipboardData });
      await pause();
      if (cutOff) await waitFor(() => all(".notice").some(({ textContent }) => textContent.includes("cut off")));
      else await waitFor(() => all(".problem-name")[0].value === JSON.parse(file).name);
    },
  };

  const effective = new Set();
  for (const [n, [kind, which, how]] of actions.entries()) {
    // A problem opens with nothing selected, and so with no fields.
    if (all(".overview").length > 0) {
      all(".track-intervals button")[0].click();
      await waitFor(() => all(".part-choice").length > 0);
    }
    // A diffusion model has no handles if it cannot be shown, or if its target is hidden. There must be a way out.
    for (let tries = 0; kind === "drag" && all(targets.drag).length === 0 && tries < 5; tries++) {
      const hiddenTarget = all(".layers label:has(input:not(:checked))").find(
        ({ textContent }) => textContent.trim() === "Target",
      );
      (hiddenTarget ?? all(".stage-message button")[0])?.click();
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    const before = controls();
    try {
      await perform[kind](which, how);
    } catch (cause) {
      throw new Error(`Action ${n}, ${kind}: ${cause.message}`, { cause });
    }
    await pause();
    if (controls() !== before) effective.add(kind);
    const broken = /.{0,80}(NaN|Infinity|stopped working|does not fit a).{0,80}/.exec(
      document.getElementById("root").innerHTML,
    );
    if (broken) throw new Error(`After action ${n}, ${kind}, the page has: ${broken[0]}`);
  }
  return [...effective];
}

test("each of the monkey's selectors matches something, and it fails if none does", async ({ lab, page }) => {
  await lab.openProblem(JSON.parse(FILES[0]));
  for (const selector of Object.values(TARGETS).flat())
    await expect(page.locator(selector).first(), selector).toBeAttached();
  for (const kind of Object.keys(TARGETS)) {
    const blind = page.evaluate(runActions, { actions: [[kind, 0, 0]], targets: { [kind]: [".absent"] } });
    await expect(blind).rejects.toThrow(`Action 0, ${kind}: There is nothing to pick from.`);
  }
});

test("a seeded monkey breaks nothing and leaks nothing @both", async ({ fresh: lab, page, context }, {
  config,
  project,
}) => {
  const count = config.metadata.monkeyActions ?? 60;
  await countResources(page);
  await lab.visit(E1);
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
  const effective = [];
  for (const half of [0, 1]) {
    const actions = actionsFrom(half, count / 2);
    effective.push(...(await page.evaluate(runActions, { actions, targets: TARGETS, files: FILES, texts: TEXTS })));
    footprints.push(await footprint());
  }
  expect(new Set(effective), "the kinds of action that had an effect").toEqual(new Set(KINDS));
  await expect(page.getByRole("status")).toContainText(project.name === "cpu" ? "CPU" : "WebGPU");
  expect(footprints[1].resources).toBe(before.resources);
  // The worker for protocol A's metrics starts when it is first needed, and stays.
  expect(footprints[1].workers).toBeLessThanOrEqual(before.workers + 1);
  // The first half loads code and fills the undo history, which is bounded.
  expect(footprints[1].heap - footprints[0].heap).toBeLessThan(3e6);
});
