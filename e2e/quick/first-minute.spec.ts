import { accessibilityFindings } from "../axe.ts";
import { exactMoments } from "../exact.ts";
import { expect, expectNear, NEWCOMER, test } from "../lab.ts";

test.use(NEWCOMER);

const CONTROLS = 'button, input, select, textarea, summary, a[href], [role="button"], [role="slider"], [role="tab"]';

/** Points along the mean paths as they are drawn, in the window's pixels. */
const drawnPath = (lab, selector = ".route-line") =>
  lab.stage.locator(selector).evaluateAll((lines) =>
    lines.flatMap((line) =>
      Array.from({ length: Math.ceil(line.getTotalLength() / 2) }, (_, n) => {
        const { x, y } = line.getPointAtLength(2 * n).matrixTransform(line.getScreenCTM());
        return { x, y };
      }),
    ),
  );
const distanceTo = (path, { x, y }) => Math.min(...path.map((point) => Math.hypot(point.x - x, point.y - y)));

test("the first screen is calm, says what this is, and leads into lesson 1", async ({ fresh: lab, page }) => {
  await lab.arrive();
  const shown = await page
    .locator(CONTROLS)
    .evaluateAll(
      (all) => all.filter((each) => each.checkVisibility() && !each.closest(".handle, .track-intervals")).length,
    );
  expect(shown).toBeGreaterThan(20);
  expect(shown).toBeLessThanOrEqual(40);
  for (const name of ["Export", "Open", "Problems", "Start lesson 1"]) await expect(lab.button(name)).toBeInViewport();
  await expect(lab.field("Problem name")).toBeInViewport();
  await expect(page.getByText("A cloud of random particles is steered")).toBeInViewport();
  expect(await accessibilityFindings(lab)).toEqual([]);

  await lab.handle("Ending b").click();
  await expect(lab.field("Mean y")).toHaveValue("−0.8");
  await page.keyboard.press("Escape");
  await lab.click("Start lesson 1");
  await expect(page.getByRole("heading", { name: /^Brownian motion/ })).toBeVisible();
});

test("the mean path follows each of the first five guide points by half or more, with the whole cloud @both", async ({
  fresh: lab,
  page,
}) => {
  await lab.arrive();
  const problem = await lab.problem();
  const { breaks } = problem.protocol;
  const [{ scale }] = await lab.scales();
  const original = await drawnPath(lab);
  for (const [k, [dx, dy]] of [
    [-40, -90],
    [30, -80],
    [80, -60],
    [-70, 50],
    [60, 70],
  ].entries()) {
    await lab.dragBy(lab.handle(`Guide point ${k + 1}`), dx, dy, false);
    const path = await drawnPath(lab);
    const ghost = await drawnPath(lab, ".ghost-line");
    await expect(page.locator(".status-line")).toContainText("4,096 particles");
    await page.mouse.up();
    await lab.idle();
    await expect(lab.stage.locator(".ghost-line")).toHaveCount(0);

    const time = (breaks[k] + breaks[k + 1]) / 2;
    const [before, after] = [problem, await lab.problem()].map((each) => exactMoments(each, time).mean);
    const followed = (scale * ((after[0] - before[0]) * dx - (after[1] - before[1]) * dy)) / (dx * dx + dy * dy);
    expect(followed, `guide point ${k + 1}`).toBeGreaterThanOrEqual(0.5);
    const from = await lab.pixelOf(before);
    const to = await lab.pixelOf(after);
    expectNear([distanceTo(path, to), distanceTo(ghost, from)], [0, 0], 3);
    expect(distanceTo(original, to)).toBeGreaterThan(20);
    await lab.click("Undo");
  }
});

test("the tallies grow from nothing to the endings' weights @both", async ({ fresh: lab }) => {
  await lab.arrive();
  const tallies = () =>
    lab.stage.locator(".tally").evaluateAll((all) => all.map((tally) => parseFloat(tally.ariaLabel) / 100));
  await expect.poll(tallies).toEqual([0, 0]);
  await lab.click("To the end");
  await expect.poll(async () => (await tallies()).reduce((a, b) => a + b)).toBeCloseTo(1, 2);
  expectNear(await tallies(), [0.5, 0.5], 4 * Math.sqrt(0.25 / 4096));
});
