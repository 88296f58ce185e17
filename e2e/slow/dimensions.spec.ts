import { readFile } from "node:fs/promises";
import { exactAt, exactMoments } from "../exact.ts";
import { expect, expectNear, numberIn, test, vector } from "../lab.ts";

test("a 3-D problem is seen in any plane, and dragged within it @gpu", async ({ lab, page }) => {
  const problem = await vector("drift-3d");
  await lab.openProblem({ ...problem, simulation: { particles: 1024 } });
  await page.getByLabel("Horizontal axis").selectOption("x3");
  await page.getByLabel("Vertical axis").selectOption("x1");
  await lab.type("Time t", 1.2);
  const [x1, , x3] = exactMoments(problem, 1.2).mean;
  expectNear((await lab.cloud()).mean, [x3, x1], 0.1);
  await lab.layer("Control field");
  await expect(page.getByText("control, averaged over hidden coordinates")).toBeVisible();
  await lab.command("Pin the probe");
  await expect(page.getByText("averaged over the hidden coordinate")).toBeVisible();
  await lab.dragTo(lab.handle("Guide point 3"), [1, 0.5]);
  expectNear((await lab.problem()).protocol.intervals[2].nu, [0.5, problem.protocol.intervals[2].nu[1], 1], 0.03);

  await lab.click("PCA");
  await expect(lab.stage.getByText("mix 2")).toBeVisible();
  await expect(page.getByLabel("Vertical axis")).toContainText(/mix 2 = 0\.\d\d x\d/);
  await lab.click("3-D");
  await expect(page.getByText("mix 3 ↑")).toBeVisible();
});

test("a line is drawn against time, with the density of every time behind the paths @gpu", async ({ lab }) => {
  await lab.preset("On a line");
  await expect(lab.stage.locator(".trail")).toHaveCount(16);
  await lab.stroke([await lab.centreOf(lab.handle("Guide point 2")), await lab.pixelOf([0.45, -0.9])]);
  const problem = await lab.problem();
  expectNear(problem.protocol.intervals[1].nu, [-0.9], 0.01);
  expectNear((await lab.cloud()).mean, [0.5, exactMoments(problem, 0.5).mean[0]], 0.1);

  const { width, data } = await lab.pixels();
  const box = await lab.stage.boundingBox();
  const lightness = async (point) => {
    const { x, y } = await lab.pixelOf(point);
    return Math.min(...data.subarray(4 * (Math.round(y - box.y) * width + Math.round(x - box.x))).slice(0, 3));
  };
  expect(await lightness([0.97, 0.95])).toBeLessThan(205);
  expect(await lightness([0.3, 1.2])).toBeGreaterThan(250);
  await lab.clickAt([0.8, 0.3]);
  expectNear(await lab.row("Control u"), exactAt(problem, 0.8, [[0.3]]).control, 0.1);
});

test("H1 is generated, its release is moved, its matrices take a paste, and its charts follow", async ({
  lab,
  page,
}) => {
  await lab.pickFromGallery("H1 generator");
  await lab.type("Dimension d", 4);
  await lab.click("Open with 8 endings");
  await lab.tab("Metrics");
  const branching = () => lab.row("Branching time.* branch$|Branching time.* branch ");
  expect(await branching()).toEqual([0.6589]);
  await expect(page.getByRole("img", { name: /^Mode-weight error against/ })).toHaveCount(1);
  await expect(page.getByRole("group", { name: /^Block variances against/ })).toContainText("release");

  await lab.tab("Edit");
  await lab.selectSomething();
  await lab.dragBy(page.getByRole("slider", { name: "Release time" }), 24, 0);
  await lab.type("Stiffness of branch before the release", 20);
  const schedule = (await lab.problem()).protocol.intervals.map(({ beta }) => beta[1][1]);
  expect(schedule).toEqual([...Array(9).fill(20), 1, 1, 1]);
  await lab.tab("Metrics");
  expect((await branching())[0]).toBeGreaterThan(0.75);

  await lab.tab("Edit");
  const paste = (label, text) =>
    page.getByRole("application", { name: label }).evaluate((element, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  await paste("Stiffness β", "array([[2., 1., 0., 0.],\n [1., 2., 0., 0.],\n [0., 0., 3., 0.],\n [0., 0., 0., 4.]])");
  await page.getByRole("application", { name: "Stiffness β" }).click({ position: { x: 70, y: 20 } });
  await lab.type("Stiffness β row 1, column 2", -0.5);
  await paste("Drift σ", "1\t2");
  await expect(lab.alert()).toContainText("Paste 4 rows of 4");
  expect((await lab.problem()).protocol.intervals[4].beta).toEqual([
    [2, -0.5, 0, 0],
    [-0.5, 2, 0, 0],
    [0, 0, 3, 0],
    [0, 0, 0, 4],
  ]);
});

test("the paper page recomputes every figure, beside the published numbers", async ({ lab, page }) => {
  await lab.command("The paper");
  await lab.button("Recompute everything").click();
  await lab.button("Cancel").click();
  await expect(page.getByText("Not computed yet").last()).toBeVisible();
  await lab.button("Recompute everything").click();
  await expect(page.getByRole("status")).toHaveText("24 of 24 runs done", { timeout: 100_000 });
  await expect(lab.button("Open in the lab")).toHaveCount(15);
  const { name } = await lab.downloadBy(() =>
    page
      .getByRole("button", { name: /as CSV$/ })
      .first()
      .click(),
  );
  expect(name).toMatch(/^paper-/);

  const rowsOf = (title) =>
    page
      .getByRole("region", { name: title })
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent)));
  expect((await rowsOf("E1: terminal accuracy"))[0]).toEqual(["0.7025", "0.7025", "0.4542", "0.4540"]);
  const [loss, meanError] = await rowsOf("E2: terminal accuracy");
  expect(loss).toEqual(["0.7733", "0.7733", "0.5074", "0.5076"]);
  expectNear(meanError.map(numberIn), [0.0033, 0, 0.0041, 0], 1e-12);
  await expect(page.getByText("ζ₁ is −0.22")).toBeVisible();

  const { h1 } = JSON.parse(await readFile("test/vectors/experiments.json", "utf8"));
  const rows = await rowsOf("H1-A: summary");
  expect(rows.map((cells) => [cells[3], cells[5]])).toEqual(
    h1.slice(0, 12).map((row) => [row.rampGuideCost.toFixed(3), row.branchingTime.toFixed(3)]),
  );
  const documented = await readFile("docs/paper.md", "utf8");
  for (const cells of rows)
    expect(documented).toMatch(new RegExp([0, 2, 4].map((i) => `${cells[i]}, ${cells[i + 1]}`).join(" +\\| ")));

  await page
    .getByRole("region", { name: "E1: baseline and learned protocol" })
    .getByRole("button", { name: "Open in the lab" })
    .click();
  await lab.tab("Metrics");
  expect(await lab.row("Corridor loss")).toEqual([0.7025, 0.454]);
});

test("no panel or view meets the last problem's numbers in another dimension, even for a moment", async ({
  lab,
  page,
}) => {
  await page.evaluate(() => {
    const root = document.getElementById("root");
    const look = () =>
      (window.fault ??= /.{0,60}(does not fit a|stopped working|NaN).{0,40}/.exec(root.textContent)?.[0]);
    new MutationObserver(look).observe(root, { subtree: true, childList: true, characterData: true });
  });
  const problems = await Promise.all(["drift-3d", "free-line", "e1-baseline"].map(vector));
  for (const [tab, view] of [
    ["Accuracy", "Stage"],
    ["Metrics", "Filmstrip"],
    ["Learn", "Space-time"],
  ]) {
    await lab.tab(tab);
    await lab.click(view);
    await lab.command("Pin the probe");
    for (const problem of problems) await lab.openProblem(problem);
  }
  expect(await page.evaluate(() => window.fault)).toBeUndefined();
});
