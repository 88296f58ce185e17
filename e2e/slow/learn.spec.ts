import { exactAt, exactMoments } from "../exact.ts";
import { expect, expectNear, numberIn, test, vector } from "../lab.ts";

const status = (page) => page.locator(".learning-status");

test("draw a corridor, learn, see the loss fall and the particles agree, and undo it all", async ({ lab, page }) => {
  const original = await lab.exportText();
  await lab.click("Draw corridor");
  await lab.stroke(
    await Promise.all(
      [
        [0, 0],
        [0.8, -0.6],
        [1.6, -0.8],
        [2.4, -0.5],
        [3, 0],
      ].map((point) => lab.pixelOf(point)),
    ),
  );
  const drawn = await lab.exportText();
  await lab.tab("Learn");
  await lab.button("Learn").click();
  await expect(status(page)).toContainText("Learned in");
  await expect(page.getByRole("img", { name: /^(Loss|Total loss|Offset|Stiffness across) against/ })).toHaveCount(4);
  const learned = numberIn((await status(page).innerText()).split("loss")[1]);

  await lab.tab("Metrics");
  const [before, after] = await lab.row("Corridor loss");
  expect(after).toBe(learned);
  expect(after).toBeLessThan(before - 0.3);

  await lab.click("Unpin A");
  await lab.tab("Accuracy");
  let overlap = 0;
  for (const time of [0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75]) {
    await lab.type("Time t", time);
    await expect(page.getByRole("table", { name: "Particles against exact" })).toHaveAttribute(
      "data-time",
      String(time),
    );
    overlap += (await lab.row("Overlap"))[1] / 8;
  }
  // An overlap lies in [0, 1], so its standard error over 4,096 particles is at most 1/128.
  expectNear(1 - overlap, after, 4 / 128);

  await lab.click("Undo");
  await expect(lab.button("Unpin A")).toBeVisible();
  await lab.click("Undo");
  await expect(lab.button("Pin as A")).toBeVisible();
  expect(await lab.exportText()).toBe(drawn);
  await lab.click("Undo");
  expect(await lab.exportText()).toBe(original);
});

test("learning moves the guides as it goes, pauses, resumes, and stops with its best", async ({ lab, page }) => {
  await lab.tab("Learn");
  await page.getByLabel("Optimiser", { exact: true }).selectOption("adam");
  await lab.type("Number of steps", 100000);
  const place = () => lab.handle("Guide point 5").getAttribute("aria-label");
  const start = await place();
  await lab.button("Learn").click();
  await expect.poll(place).not.toBe(start);
  await lab.click("Pause learning");
  const paused = await status(page).innerText();
  await lab.type("Time t", 0.25);
  expect(await status(page).innerText()).toBe(paused);
  await lab.button("Resume").click();
  await expect(status(page)).not.toHaveText(paused);
  await lab.click("Stop");
  const best = numberIn((await status(page).innerText()).split("loss")[1]);
  await lab.tab("Metrics");
  expect(await lab.row("Corridor loss")).toEqual([0.7025, best]);
});

test("an obstacle is placed and dragged, and learning steers the cloud around it", async ({ lab, page }) => {
  await lab.preset("Free bridge");
  await lab.tab("Learn");
  await expect(lab.button("Learn")).toBeDisabled();
  await lab.click("Add obstacle");
  await lab.clickAt([1, 0.6]);
  await lab.dragTo(lab.handle("Obstacle 1"), [1.5, 0.2]);
  expectNear((await lab.problem()).objective.obstacles[0].position, [1.5, 0.2], 0.01);
  await lab.button("Learn").click();
  await expect(status(page)).toContainText("Learned in", { timeout: 60_000 });
  await lab.tab("Metrics");
  const [before, after] = await lab.row("Obstacle loss");
  expect(after).toBeLessThan(before / 5);

  await lab.openProblem(await vector("drift-3d"));
  await lab.tab("Learn");
  await expect(status(page)).toContainText("Add an aim, draw a corridor or add an obstacle, and Learn");
});

test("entrances are placed and shaped, and swapped for a seeded draw and back @gpu", async ({ lab, page }) => {
  for (const point of [
    [0, 1],
    [0.5, -0.8],
  ]) {
    await lab.click("Add entrance");
    await lab.clickAt(point);
  }
  await expect(page.getByText("not the two-marginal Schrödinger bridge")).toBeVisible();
  await lab.type("Variance along", 0.04);
  await lab.type("Time t", 0.1);
  const mixture = await lab.problem();
  expectNear(
    mixture.source.components.map(({ mean, covariance }) => [mean, covariance[0][0]]),
    [0, 1, 0.0144, 0.5, -0.8, 0.04],
    0.01,
  );
  expectNear((await lab.cloud()).mean, exactMoments(mixture, 0.1).mean, 0.07);

  await lab.click("Drawn points");
  await lab.type("Number of starts", 5);
  await lab.clickAt([1, 0.2]);
  const drawn = await lab.problem();
  expect(drawn.source.points).toHaveLength(5);
  expectNear(await lab.row("Control u"), exactAt(drawn, 0.1, [[1, 0.2]]).control, 0.05);
  await lab.click("Mixture");
  expect((await lab.problem()).source).toEqual(mixture.source);
});
