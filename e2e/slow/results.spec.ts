import { E1, expect, test } from "../lab.ts";
import { largeProblem } from "../large-problem.ts";

/** Lets a test hold back the page's questions to its workers, as a large problem would hold back their answers. */
const gateWorkers = (page) =>
  page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    const SLOW = ["metrics", "probe", "goals", "agreement", "grade", "paths", "load"];
    let held = null;
    Worker.prototype.postMessage = function (message, ...rest) {
      const send = () => postMessage.call(this, message, ...rest);
      if (held && SLOW.includes(message.path?.[0])) held.push(send);
      else send();
    };
    window.hold = () => (held = []);
    window.release = () => {
      held.forEach((send) => send());
      held = null;
    };
  });

const RESULTS = ".readout td, .series, .curve-values p, .probe-arrow, .canvas-host[data-time], .shares";

test("nothing of a problem stays on the screen once another is opened", async ({ fresh: lab, page }) => {
  await gateWorkers(page);
  await lab.visit(E1);
  for (const [view, tab] of [
    ["Stage", "Accuracy"],
    ["Filmstrip", "Metrics"],
  ]) {
    await lab.preset("E1 corridor");
    await lab.click("Pin as A");
    await lab.command("Pin the probe");
    await lab.click(view);
    await lab.tab(tab);
    for (const selector of [".readout td", ".series", ".canvas-host[data-time]", ".shares"])
      await expect(page.locator(selector).first(), selector).toBeAttached();
    await page.evaluate(() => window.hold());
    await lab.pickFromGallery("E2");
    await expect(lab.field("Problem name")).toHaveValue(/^E2/);
    expect(await page.locator(RESULTS).count()).toBe(0);
    await page.evaluate(() => window.release());
    await lab.idle();
  }
  expect((await lab.row("Corridor loss")).length).toBe(1);
});

test("after an edit the old metrics are faded and cannot be saved, until the new ones come", async ({
  fresh: lab,
  page,
}) => {
  await gateWorkers(page);
  await lab.visit(E1);
  await lab.command("Pin the probe");
  await lab.tab("Metrics");
  const csv = lab.button("Save Corridor overlap as CSV");
  const before = await lab.downloadBy(() => csv.click());
  await page.evaluate(() => window.hold());
  await lab.handle("Guide point 3").press("Shift+ArrowDown");
  const faded = [
    page.getByRole("table", { name: "Metrics" }),
    ...[".chart > svg", ".curve-values", ".shares", ".canvas-host"].map((selector) => page.locator(selector).first()),
  ];
  for (const part of faded) await expect(part).toHaveCSS("opacity", "0.35");
  for (const button of [csv, lab.button("Save Corridor overlap as a figure")]) await expect(button).toBeDisabled();
  await lab.choose("More ways to save", "Figure of the stage");
  await expect(lab.button("Save PNG")).toBeDisabled();
  await lab.button("Close").click();

  await page.evaluate(() => window.release());
  await lab.idle();
  for (const part of faded) await expect(part).toHaveCSS("opacity", "1");
  expect((await lab.downloadBy(() => csv.click())).bytes).not.toEqual(before.bytes);
});

test("a large problem shows no earlier metrics, and its workers end when it is left", async ({ lab, page }) => {
  await lab.tab("Metrics");
  const metrics = await lab.row("Corridor loss");
  await lab.open(largeProblem(32));
  await expect(lab.field("Problem name")).toHaveValue("Large", { timeout: 60_000 });
  expect(await page.getByRole("row", { name: /^Corridor loss/ }).count()).toBe(0);
  const itsWorkers = () => page.workers().filter((worker) => !worker.url().includes("file.worker"));
  await expect(page.locator(".canvas-host[data-time]")).toBeAttached({ timeout: 60_000 });
  const working = itsWorkers();
  expect(working.length).toBeGreaterThan(1);
  await lab.preset("E1 corridor");
  expect(await lab.row("Corridor loss")).toEqual(metrics);
  await expect.poll(() => itsWorkers().filter((worker) => working.includes(worker))).toEqual([]);
});
