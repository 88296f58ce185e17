import { writeFileSync } from "node:fs";
import { test } from "../e2e/lab.ts";
import { AT_THE_LIMITS } from "../e2e/large-problem.ts";

/** From the choice of a file: when its first picture comes, and the longest task on the page's own thread. */
const watch = (page) =>
  page.evaluate(() => {
    const seen = (window.seen = { longest: 0 });
    const before = document.querySelector(".canvas-host");
    addEventListener("change", () => (seen.chosen ??= performance.now()), { capture: true });
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries()) seen.longest = Math.max(seen.longest, duration);
    }).observe({ type: "longtask" });
    new MutationObserver(([{ target }]) => {
      if (target !== before) seen.picture ??= performance.now();
    }).observe(document, { subtree: true, attributeFilter: ["data-time"] });
  });

/** With 12 digits, the largest file just fits in the limit of 64 MB. */
const rounded = (_, value) => (typeof value === "number" ? Number(value.toPrecision(12)) : value);

for (const [name, build] of Object.entries(AT_THE_LIMITS)) {
  test(`at the limits: ${name}`, async ({ fresh: lab, page }, info) => {
    const path = info.outputPath("problem.json");
    const text = JSON.stringify(build(), rounded);
    writeFileSync(path, text);
    await lab.arrive();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), lab.button("Open").click()]);
    await watch(page);
    await chooser.setFiles(path);
    await page.waitForFunction(() => window.seen.picture, null, { timeout: 120_000, polling: 250 });
    // Then the route arrives, the cloud plays, and an ending is moved.
    await page.waitForTimeout(3000);
    await page.keyboard.press("Space");
    await page.waitForTimeout(2000);
    await page.locator(".gaussians.target .handle").first().press("ArrowRight");
    await page.waitForTimeout(2000);
    const { chosen, picture, longest } = await page.evaluate(() => window.seen);
    const task = longest ? `longest task ${longest} ms` : "no task over 50 ms";
    console.log(
      `${name} (${(text.length / 1e6).toFixed(1)} MB): first picture in ${((picture - chosen) / 1000).toFixed(1)} s, ${task}`,
    );
  });
}
