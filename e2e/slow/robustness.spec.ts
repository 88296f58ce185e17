import { E1, expect, Lab, test } from "../lab.ts";
import {
  countResources,
  crashWorkers,
  killWorkers,
  loseDevice,
  setHidden,
  watchDevices,
  workWithin,
} from "../sabotage.ts";

test("a device lost during learning does not stop it @gpu", async ({ fresh: lab, page }) => {
  await watchDevices(page);
  await lab.visit(E1);
  await lab.tab("Learn");
  await lab.button("Learn").click();
  await loseDevice(page);
  await expect(page.locator(".learning-status")).toContainText(/Learned in.*0\.4538/);
  await expect(page.getByText("The lab now runs on the CPU. Your work is intact.")).toBeVisible();
  expect((await lab.cloud()).ink).toBeGreaterThan(2000);
});

test("a paused or hidden lab does no work, and a refused allocation falls back to the CPU @gpu", async ({
  fresh: lab,
  page,
}) => {
  await countResources(page);
  // Not by a link or a preset, after which the address is rewritten a moment later.
  await lab.visit();
  // The figures are the last work of a first load.
  await expect(page.locator(".curve-values")).toContainText("0.00");
  expect(await workWithin(page, 500)).toBe(0);

  await lab.button("Play").click();
  expect(await workWithin(page, 300)).toBeGreaterThan(0);
  await setHidden(page, true);
  await lab.idle();
  expect(await workWithin(page, 500)).toBe(0);
  await setHidden(page, false);
  expect(await workWithin(page, 300)).toBeGreaterThan(0);
  await lab.click("Pause");
  await lab.preset("E1 corridor");
  await lab.type("Time t", 0.5);

  await page.evaluate(() => {
    const { createBuffer } = GPUDevice.prototype;
    GPUDevice.prototype.createBuffer = function (options) {
      return createBuffer.call(this, { ...options, size: 2 ** 40 });
    };
  });
  await lab.tab("Accuracy");
  await expect(page.getByRole("status")).toContainText(/Running on CPU\. The GPU (failed|refused|ran out)/);
  expect((await lab.cloud()).ink).toBeGreaterThan(5000);
});

test("killed or crashed workers, a stage of no size, a crashed panel and another tab all leave the problem whole", async ({
  lab,
  page,
  context,
}) => {
  await lab.type("Noise κ", 2);
  const text = await lab.exportText();
  for (const [sabotage, time] of [
    [killWorkers, 0.7],
    [crashWorkers, 0.6],
  ]) {
    await sabotage(page);
    await lab.type("Time t", time);
    await expect(page.getByText("The lab restarted the computation. Your work is intact.")).toBeVisible();
    await lab.click("Dismiss");
  }
  const { ink } = await lab.cloud();

  for (const display of ["none", ""]) {
    await page.locator(".workspace").evaluate((element, value) => (element.style.display = value), display);
    await lab.idle();
  }
  expect((await lab.cloud()).ink).toBe(ink);

  await page.route("**/MetricsPanel-*.js", (route) => route.abort());
  await lab.tab("Metrics");
  await expect(lab.alert()).toContainText("The Metrics panel stopped working");
  await lab.tab("Edit");

  const other = new Lab(await context.newPage());
  await other.visit();
  await other.type("Noise κ", 3);
  await expect(page.getByText("This problem was also edited in another tab.")).toBeVisible();
  expect(await lab.exportText()).toBe(text);
});

test("a view that cannot start takes down only itself", async ({ lab, page }) => {
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, options);
    };
  });
  await lab.button("Space-time").click();
  await expect(lab.alert()).toContainText("WebGL 2");
  await lab.click("Stage");
  await expect(lab.stage).toBeVisible();
});
