/** <bridge-lab-view> on a plain page, which is the example of docs/web-page.md. */

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { writeProblem } from "../../src/formats/problem-file.ts";
import { PRESETS } from "../../src/problem/presets/index.ts";

const SCRIPT = readFileSync("dist/lab/bridge-lab-view.js");
const [, EXAMPLE] = /```html\n([^]*?)```/.exec(readFileSync("docs/web-page.md", "utf8"));

/** Returns the two elements, and the names of the files that the page asked for. */
async function open(page, html = EXAMPLE) {
  const files = {
    "page.html": `<!doctype html><meta charset="utf-8"><body style="width: 560px">${html}`,
    "bridge-lab-view.js": SCRIPT,
    "swarm.json": writeProblem(PRESETS.swarm()),
    "moons.json": writeProblem(PRESETS["two-moons"]()),
  };
  const asked = [];
  await page.route("**/own/*", (route) => {
    const name = route.request().url().split("/").at(-1);
    asked.push(name);
    return route.fulfill({
      status: files[name] ? 200 : 404,
      body: files[name] ?? "",
      contentType: name.endsWith("html") ? "text/html" : "text/javascript",
    });
  });
  await page.goto("own/page.html");
  const views = page.locator("bridge-lab-view");
  return { first: views.first(), second: views.last(), asked };
}

const picture = (view) => view.locator(".canvas-host");
const drawn = (view, time) => expect(picture(view)).toHaveAttribute("data-time", String(time));

test("the script is at most 250 kB gzipped", () => expect(gzipSync(SCRIPT).length).toBeLessThan(250_000));

test("of two elements, one follows the page's slider, and the other reports its reader's edit", async ({
  page,
}, testInfo) => {
  const { first, second, asked } = await open(page);
  await drawn(first, 0.5);
  await drawn(second, 0.5);
  await page.locator("#slider").fill("0.8");
  await drawn(second, 0.8);
  await drawn(first, 0.5);
  await expect(second.getByRole("button")).toHaveCount(0);

  const height = (view) => view.evaluate(({ problem }) => problem.target.components[0].mean[1]);
  const before = [await height(first), await height(second)];
  await page.evaluate(() => document.addEventListener("change", () => (window.changes = (window.changes ?? 0) + 1)));
  const { x, y } = await first.getByRole("button", { name: /^Ending a/ }).boundingBox();
  await page.mouse.move(x + 13, y + 13);
  await page.mouse.down();
  await page.mouse.move(x + 13, y + 33, { steps: 4 });
  await page.mouse.up();
  expect(await height(first)).toBeLessThan(before[0] - 0.1);
  expect(await height(second)).toBe(before[1]);
  await first.evaluate((view) => Object.assign(view, { problem: view.problem, points: [[0, 0, 0, 0]] }));
  await expect(first.locator(".submission")).toHaveCount(1);
  expect(await page.evaluate(() => window.changes)).toBe(1);
  expect(asked.sort()).toEqual(["bridge-lab-view.js", "moons.json", "page.html", "swarm.json"]);
  await page.screenshot({ path: testInfo.outputPath("page.png"), fullPage: true });
});

test("the host's styles do not reach into an element", async ({ page }) => {
  const { first } = await open(page);
  await drawn(first, 0.5);
  const look = () =>
    first.locator(".view, .view *").evaluateAll((all) =>
      all.map((each) => {
        const { color, font, letterSpacing, stroke, fill, visibility } = getComputedStyle(each);
        return [color, font, letterSpacing, stroke, fill, visibility].join();
      }),
    );
  const before = await look();
  await page.addStyleTag({
    content:
      "* { color: red; font: italic 30px serif; letter-spacing: 5px; stroke: red; --ink: red } svg { display: none }",
  });
  expect(await look()).toEqual(before);
});

test("off the screen an element has no worker and its clock rests, and it goes on when it returns", async ({
  page,
}) => {
  const { first } = await open(page, `${EXAMPLE}<div style="height: 4000px"></div>`);
  await drawn(first, 0.5);
  await first.evaluate((view) => (view.playing = true));
  await page.evaluate(() => scrollTo(0, 3000));
  await expect.poll(() => page.workers().length).toBe(0);
  const time = await first.evaluate((view) => view.time);
  // A resting clock sends no event to wait for. Time must pass, in which a running clock would move.
  await page.waitForTimeout(300);
  expect(await first.evaluate((view) => [view.time, view.playing])).toEqual([time, true]);
  await first.evaluate((view) => document.body.append(view));
  const moved = page.locator("bridge-lab-view").last();
  await moved.scrollIntoViewIfNeeded();
  await expect.poll(() => picture(moved).getAttribute("data-time").then(Number)).toBeGreaterThan(time);
});

test("bad input is shown with its cause, and leaves the problem as it was", async ({ page }) => {
  const { first } = await open(page);
  await drawn(first, 0.5);
  await first.evaluate((view) => (view.problem = { ...view.problem, source: { kind: "point", position: [0] } }));
  await expect(first.getByRole("alert")).toContainText(/dimension/);
  await first.evaluate((view) => (view.points = [[1, 2]]));
  await expect(first.getByRole("alert")).toContainText("4 numbers each");
  await first.evaluate((view) => (view.src = "missing.json"));
  await expect(first.getByRole("alert")).toContainText("missing.json could not be loaded: the server answered 404");
  expect(await first.evaluate(({ problem }) => problem.name)).toBe("A swarm");
});

test("properties that were set before the script ran take effect", async ({ page }) => {
  const early = `<bridge-lab-view></bridge-lab-view><script>
    Object.assign(document.querySelector("bridge-lab-view"), { time: 3, problem: ${writeProblem(PRESETS["time-course"]())} });
  </script><script src="bridge-lab-view.js"></script>`;
  await drawn((await open(page, early)).first, 3);
});
