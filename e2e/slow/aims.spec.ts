import { accessibilityFindings } from "../axe.ts";
import { exactMoments } from "../exact.ts";
import { expect, expectNear, test } from "../lab.ts";

const status = (page) => page.locator(".learning-status");
const card = (page, number = 1) => page.getByRole("group", { name: `Aim ${number}`, exact: true });
const mark = (page) => page.getByRole("button", { name: /^Time of aim 1/ });
const shares = (page) => page.getByRole("table", { name: "Terms of the loss" });

async function addAim(lab, kind, preset = "Free bridge") {
  await lab.preset(preset);
  await lab.tab("Learn");
  await lab.choose("Add an aim", kind);
  await lab.idle();
}

async function learn(lab) {
  await lab.button("Learn").click();
  await expect(status(lab.page)).toContainText("Learned in", { timeout: 90_000 });
  await lab.idle();
}

async function learnToMeet(lab) {
  await expect(card(lab.page).getByText("Not met", { exact: true })).toBeVisible();
  await learn(lab);
  await expect(card(lab.page).getByText("Met", { exact: true })).toBeVisible();
  const problem = await lab.problem();
  return { problem, aim: problem.objective.aims[0] };
}

async function slideTo(lab, time) {
  const { x, width } = await lab.page.locator(".track-curve").boundingBox();
  const from = await lab.centreOf(mark(lab.page));
  await lab.stroke([from, { x: x + 8 + time * (width - 16), y: from.y }]);
}

test("a point is dragged on the stage, and the cloud learns to pass it", async ({ lab, page }) => {
  await lab.preset("Free bridge");
  await lab.click("Add point to pass");
  await lab.clickAt([2, 0.5]);
  expectNear((await lab.problem()).objective.aims[0].time, 2 / 3, 0.01);
  await lab.dragTo(lab.handle("Aim 1"), [1, -0.9]);
  await slideTo(lab, 0.4);
  await expect(shares(page).getByRole("rowheader")).toHaveText(["Aim 1: Pass a point", "Penalties", "Total"]);
  const { problem, aim } = await learnToMeet(lab);
  expectNear([aim.position, aim.time], [1, -0.9, 0.4], 0.01);
  expectNear(exactMoments(problem, aim.time).mean, aim.position, 0.05);
  await expect(shares(page).getByRole("columnheader")).toHaveText(["Term", "Before", "After"]);
  const [before, after] = await lab.row("Total");
  expect(after).toBeLessThan(before / 5);
  expect(await accessibilityFindings(lab)).toEqual([]);
});

test("a variance is dragged on its chart, and learning meets it", async ({ lab, page }) => {
  await addAim(lab, "Variance");
  const [first] = (await lab.problem()).objective.aims;
  await lab.dragBy(card(page).getByRole("button", { name: /^Aim 1, a variance/ }), 25, 25);
  const { problem, aim } = await learnToMeet(lab);
  expect([aim.value < 0.8 * first.value, aim.time > first.time + 0.05]).toEqual([true, true]);
  expectNear(Math.hypot(...exactMoments(problem, aim.time).deviation) ** 2, aim.value, 0.02 * aim.value);
  expect(await accessibilityFindings(lab)).toEqual([]);
});

test("a commitment time is dragged on the timeline, and learning meets it", async ({ lab }) => {
  await addAim(lab, "Commitment time");
  await slideTo(lab, 0.9);
  const { aim } = await learnToMeet(lab);
  await lab.tab("Metrics");
  expectNear([aim.time, (await lab.row("Commitment time"))[1]], [0.9, 0.9], 0.005);
});

test("a branching time is dragged on the timeline in 16 dimensions, and learning meets it", async ({ lab, page }) => {
  await lab.preset("Late branching");
  await slideTo(lab, 0.65);
  const { aim } = await learnToMeet(lab);
  await lab.tab("Metrics");
  expectNear([aim.time, await lab.row("Branching time.* branch")], [0.65, 0.418, 0.65], 0.005);
  expect(await lab.row("Branching time.* trunk")).toEqual([]);
  await expect(page.getByText("This block never branches, because the endings lie too close")).toHaveCount(2);
});

test("an aim that a bound stops names it, and the remedy meets the aim", async ({ lab, page }) => {
  await addAim(lab, "Variance");
  await lab.type("Aim value", 0.08);
  await learn(lab);
  await expect(status(page)).toContainText("Aim 1 is not met");
  await expect(card(page).getByRole("note")).toContainText("held back by the bound “Greatest stiffness” (now 60)");
  await lab.click("Undo");
  await lab.click("Redo");
  await lab.button("Use 600, and learn").click();
  await expect(status(page)).toContainText("The aim is met", { timeout: 60_000 });
  await expect(card(page).getByRole("note")).toHaveCount(0);
  await lab.click("Remove aim 1");
  expect((await lab.problem()).version).toBe(1);
});

test("with Keep learning the route bends during a drag, and one undo takes back both", async ({ lab, page }) => {
  await lab.preset("Obstacle course");
  await lab.tab("Learn");
  const given = await lab.exportText();
  await lab.layer("Keep learning");
  const learned = await lab.exportText();
  expect(learned).not.toBe(given);

  const guide = () => lab.handle("Guide point 3").getAttribute("aria-label");
  const before = await guide();
  const home = await lab.centreOf(lab.handle("Obstacle 1"));
  await lab.stroke([home, await lab.pixelOf([1.1, -0.2])], false);
  expect(await guide()).not.toBe(before);
  // Let go while it is still learning.
  await page.mouse.move(...Object.values(await lab.pixelOf([1.1, -0.1])));
  await page.mouse.up();
  await lab.idle();
  const dragged = await lab.exportText();
  const heightOf = (text) => exactMoments(JSON.parse(text), 0.28).mean[1];
  expect(heightOf(dragged)).toBeGreaterThan(heightOf(learned) + 0.15);

  await lab.click("Undo");
  expect(await lab.exportText()).toBe(learned);
  await lab.click("Redo");
  expect(await lab.exportText()).toBe(dragged);
  // The route comes back with the obstacle.
  await lab.stroke([await lab.centreOf(lab.handle("Obstacle 1")), home]);
  expectNear(heightOf(await lab.exportText()), heightOf(learned), 0.05);
  for (let n = 0; n < 3; n++) await lab.click("Undo");
  expect(await lab.exportText()).toBe(given);

  await lab.preset("Free bridge");
  await lab.tab("Learn");
  await expect(page.getByRole("checkbox", { name: "Keep learning" })).not.toBeChecked();
});

test("Keep learning follows the corridor, leaves a held guide alone, and drops a cancelled drag", async ({
  lab,
  page,
}) => {
  await lab.tab("Learn");
  await lab.layer("Keep learning");
  const learned = await lab.exportText();
  await lab.command("Corridor");
  await lab.dragBy(lab.handle("Corridor knot 6"), 0, 50, false);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  expect(await lab.exportText()).toBe(learned);

  await lab.tab("Learn");
  await lab.dragBy(lab.handle("Corridor knot 6"), 0, 50);
  const heightOf = (text) => exactMoments(JSON.parse(text), 0.45).mean[1];
  const bent = await lab.exportText();
  expect(heightOf(bent)).toBeLessThan(heightOf(learned) - 0.03);

  const from = await lab.centreOf(lab.handle("Guide point 9"));
  await lab.stroke([from, { x: from.x, y: from.y + 80 }], false);
  expectNear((await lab.centreOf(lab.handle("Guide point 9"))).y, from.y + 80, 1);
  await page.mouse.up();
  await lab.idle();
  expectNear((await lab.centreOf(lab.handle("Guide point 9"))).y, from.y, 10);
  await lab.click("Undo");
  expect(await lab.exportText()).toBe(bent);
});

test("a protocol that is stiffer than the bound is not softened unannounced", async ({ lab, page }) => {
  await lab.preset("Winding corridor");
  await lab.openProblem({ ...(await lab.problem()), name: "Stiff", learning: undefined });
  await lab.tab("Learn");
  await lab.choose("Add an aim", "Variance");
  await expect(page.getByRole("note")).toContainText("a stiffness of 600. Learning would first reduce it");
  await learn(lab);
  await expect(status(page)).toContainText("The total loss is higher than before");
  await lab.click("Undo");
  await lab.button("Use 2,400, and learn").click();
  await expect(status(page)).toContainText("The aim is met", { timeout: 60_000 });
});

test("a cost joins the loss with a weight of its own, and leaves it", async ({ lab, page }) => {
  await addAim(lab, "Little effort", "E1 corridor");
  await expect(shares(page).getByRole("rowheader")).toHaveText(["Corridor", "Effort", "Penalties", "Total"]);
  await lab.type("Weight of little effort", 0.5);
  expect((await lab.problem()).learning).toEqual({ effortWeight: 0.5 });
  await lab.click("Remove little effort");
  await expect(shares(page).getByRole("rowheader")).toHaveText(["Corridor", "Penalties", "Total"]);
});

test("one button sets the mean-field guides", async ({ lab, page }) => {
  await lab.preset("Mean-field guidance");
  await lab.tab("Learn");
  await lab.click("Set mean-field guides");
  await expect(
    page.getByText(/^Control effort plus potential cost is now 10\.0\d, against 21\.0\d for A/),
  ).toBeVisible();
  const guides = (await lab.problem()).protocol.intervals.map(({ nu }) => nu[0]);
  expectNear(
    guides,
    guides.map((_, k) => 3.16 - (2.5 * (k + 0.5)) / 8),
    0.01,
  );
  await lab.click("Undo");
  expect((await lab.problem()).protocol.intervals[0].nu).toEqual([0]);
});

test("a corridor with too many bends says so, and takes more intervals", async ({ lab, page }) => {
  await lab.click("Draw corridor");
  const wave = Array.from({ length: 37 }, (_, n) => [n / 12, 0.3 + 0.7 * Math.sin((Math.PI * n) / 4)]);
  await lab.stroke(await Promise.all(wave.map((point) => lab.pixelOf(point))));
  await expect(page.getByRole("note")).toContainText("more bends than 10 intervals can follow");
  await page.getByRole("button", { name: /^Use \d+ intervals/ }).click();
  await expect(page.getByRole("note")).toHaveCount(0);
  expect((await lab.problem()).protocol.intervals.length).toBeGreaterThan(18);
});

test("two streams learn to pass an obstacle on either side", async ({ lab }) => {
  await lab.preset("Two streams");
  await lab.tab("Learn");
  await learn(lab);
  const { mean, deviation } = exactMoments(await lab.problem(), 0.5);
  expectNear(mean, [0, 0], 0.05);
  expect(deviation[1]).toBeGreaterThan(1);
});
