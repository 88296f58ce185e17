import { expect, test } from "../lab.ts";
import { AT_THE_LIMITS } from "../large-problem.ts";

const EXACT_DRAWS_NOTE = "The dots are draws from the exact density, not paths.";
const status = (page) => page.locator(".status-line");
const inkOf = async (lab) => (await lab.ink(lab.stage)).ink;

async function stopFigures(page) {
  await status(page)
    .locator(".job", { hasText: "Computing the metrics" })
    .getByRole("button", { name: "Stop" })
    .click();
}

test("while the paths take long, exact draws stand in, and stay if the paths are cancelled @both", async ({
  lab,
  page,
}) => {
  await lab.layer("Route", false);
  await lab.layer("Density", false);
  const paths = await lab.ink(lab.stage);
  await lab.tab("Accuracy");
  await page.getByLabel("Number of particles").selectOption("1048576");
  await expect(lab.stage).toContainText(EXACT_DRAWS_NOTE);
  await expect(lab.stage.getByRole("progressbar")).toBeVisible();
  await lab.click("Cancel");
  await expect(lab.stage.getByRole("progressbar")).toHaveCount(0);
  await expect(status(page)).toContainText("4,096 draws in place of the particles");

  // Both are 4,096 samples of one law. The ink's standard errors are about those of the samples.
  const draws = await lab.ink(lab.stage);
  for (const axis of [0, 1]) {
    const error = paths.deviation[axis] * Math.sqrt(2 / 4096);
    expect(Math.abs(draws.mean[axis] - paths.mean[axis])).toBeLessThan(4 * error);
    expect(Math.abs(draws.deviation[axis] - paths.deviation[axis])).toBeLessThan(4 * error);
  }
  await lab.type("Time t", 0.9);
  expect((await lab.ink(lab.stage)).mean[0]).toBeGreaterThan(draws.mean[0] + 0.5);

  await lab.button("Move the particles").click();
  await expect(lab.stage.getByRole("progressbar")).toBeVisible();
  await page.getByLabel("Number of particles").selectOption("4096");
  await lab.idle();
  await expect(lab.stage).not.toContainText(EXACT_DRAWS_NOTE);
  await expect(status(page)).toContainText("4,096 particles · Euler");
});

test("64 dimensions and 256 endings get a picture, can be stopped and resumed, and come back after a reload", async ({
  lab,
  page,
}) => {
  const problem = AT_THE_LIMITS["d = 64, 256 endings"]();
  await lab.open(problem);
  await expect(lab.stage).toContainText(EXACT_DRAWS_NOTE, { timeout: 60_000 });
  await lab.button("Cancel").click();
  await stopFigures(page);
  await expect(status(page)).toContainText("Computing the metrics: stopped");
  expect(await inkOf(lab)).toBeGreaterThan(3000);
  await status(page).getByRole("button", { name: "Resume" }).click();
  await stopFigures(page);

  await lab.field("Problem name").fill("Renamed");
  await lab.field("Problem name").blur();
  await expect(status(page)).toContainText("Saved under Problems");
  await page.reload();
  await expect(lab.field("Problem name")).toHaveValue("Renamed", { timeout: 60_000 });
  expect(JSON.stringify((await lab.problem()).target)).toBe(JSON.stringify(problem.target));
});

test("solving can be cancelled and resumed", async ({ lab, page }) => {
  // The worker for the draws is held back, so that the problem is still unsolved however quick the machine.
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.context().route(/draws\.worker/, (route) => held.then(() => route.continue()).catch(() => {}));
  await lab.open(AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"]());
  await expect(lab.stage).toContainText("Solving");
  await lab.button("Cancel").click();
  await expect(lab.stage).toContainText("Drawing was stopped before this picture was finished.");
  await expect(lab.stage.locator(".canvas-host")).toHaveAttribute("aria-busy", "false");
  release();
  await lab.stage.getByRole("button", { name: "Resume" }).click();
  await expect(lab.stage.locator(".canvas-host[data-time]")).toBeAttached();
});

test("a large problem that cannot be solved says why", async ({ lab }) => {
  const problem = AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"]();
  const intervals = problem.protocol.intervals.map((interval) => ({
    ...interval,
    beta: 0,
    sigma: [
      [50, 0],
      [0, 50],
    ],
  }));
  await lab.open({ ...problem, protocol: { ...problem.protocol, intervals } });
  await expect(lab.stage.getByRole("alert")).toContainText("Weaken the drift");
});

test("the filmstrip of a large problem has draws in every cell while its paths are under way", async ({
  lab,
  page,
}) => {
  await lab.open({ ...AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"](), simulation: { steps: 20_000 } });
  await expect(lab.stage).toContainText(EXACT_DRAWS_NOTE);
  await lab.button("Filmstrip").click();
  const job = status(page).locator(".job", { hasText: "Moving the filmstrip's particles" });
  await job.getByRole("button", { name: "Stop" }).click({ timeout: 90_000 });
  await expect(page.locator('.cell .canvas-host[data-time][aria-busy="false"]')).toHaveCount(9);
  await expect(page.locator(".filmstrip")).toContainText(EXACT_DRAWS_NOTE);
});

test("the stage plays on while a read-back for the Accuracy panel is slow, and reads little meanwhile @gpu", async ({
  fresh: lab,
  page,
}) => {
  await page.addInitScript(() => {
    const { mapAsync } = GPUBuffer.prototype;
    GPUBuffer.prototype.mapAsync = function (...parts) {
      return window.held ? new Promise(() => window.held.push(this.size)) : mapAsync.apply(this, parts);
    };
  });
  await lab.visit();
  await lab.tab("Accuracy");
  await lab.click("To the start");
  await lab.type("Steps", 200);
  await page.getByLabel("Number of particles").selectOption("65536");
  await lab.idle();
  await page.evaluate(() => (window.held = []));
  await lab.button("Play").click();
  const samples = async () => (await page.evaluate(() => window.held)).filter((bytes) => bytes > 1000);
  await expect.poll(async () => (await samples()).length, { timeout: 60_000 }).toBeGreaterThan(2);
  expect(new Set(await samples())).toEqual(new Set([4 * 2 ** 16]));
});

test("if the worker for the draws cannot be loaded, the paths come all the same, and follow the clock", async ({
  lab,
  page,
}) => {
  await page.context().route(/draws\.worker/, (route) => route.abort());
  await lab.open({
    ...AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"](),
    simulation: { particles: 16, steps: 20, integrator: "exact" },
  });
  await expect(status(page)).toContainText("16 particles · exact sampler", { timeout: 60_000 });
  await lab.field("Time t").fill("0.75");
  await lab.field("Time t").blur();
  await expect(lab.stage.locator(".canvas-host")).toHaveAttribute("data-time", "0.75");
});

test("the stage keeps its size whatever the status line lists", async ({ lab, page }) => {
  const before = await status(page).boundingBox();
  await lab.open(AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"]());
  await expect(lab.field("Problem name")).toHaveValue("Large");
  await lab.button("Pin as A").click();
  await expect(status(page)).toContainText("Computing A's metrics");
  await expect(status(page)).toContainText("draws in place of the particles");
  expect(await status(page).boundingBox()).toEqual(before);
});
