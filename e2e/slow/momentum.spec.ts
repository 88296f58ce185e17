import { parseProblem } from "../../src/problem/schema/parse-problem.ts";
import { sharesEntering } from "../../test/support/entries.ts";
import { exactMoments } from "../exact.ts";
import { expect, expectNear, linkTo, test } from "../lab.ts";

const PATHS = 2048;
const status = (page) => page.locator(".learning-status");
const card = (page, n = 1) => page.getByRole("group", { name: `Risk of obstacle ${n}` });

/** Counts paths of the problem that the lab exports, apart from the lab's own estimate. */
async function expectRisksMet(lab) {
  const shares = sharesEntering(parseProblem(await lab.problem()), 2000, PATHS);
  expect(Math.max(...shares)).toBeLessThan(0.05 + 2 * Math.sqrt(0.05 / PATHS));
}

test("from New, Learn takes the cloud round an obstacle in the middle of a drawn corridor", async ({ lab, page }) => {
  await lab.click("Problems");
  await lab.click("New");
  await lab.selectSomething();
  await lab.click("Draw corridor");
  await lab.stroke(await Promise.all([0, 1, 2, 3].map((x) => lab.pixelOf([x, 0]))));
  await lab.click("Add obstacle");
  await lab.clickAt([1.5, 0]);
  await lab.tab("Learn");
  await expect(card(page)).toContainText("Not met");
  await lab.button("Learn").click();
  await expect(status(page)).toContainText("Learned in", { timeout: 60_000 });
  await expect(card(page).locator(".met")).toBeVisible();
  await expect(page.getByRole("rowheader", { name: "Detour" })).toBeVisible();
  await expectRisksMet(lab);
  expect(Math.abs(exactMoments(await lab.problem(), 0.5).mean[1])).toBeLessThan(1.2);
});

test("Keep learning meets the risk again after an obstacle is dragged into the swarm's way", async ({ lab, page }) => {
  await lab.preset("A swarm");
  await lab.tab("Learn");
  await lab.layer("Keep learning");
  await lab.dragTo(lab.handle("Obstacle 1"), exactMoments(await lab.problem(), 0.5).mean.slice(0, 2));
  await expect(card(page).locator(".met")).toBeVisible({ timeout: 60_000 });
  await expectRisksMet(lab);
});

test("Add momentum gives velocities that can be dragged, a friction and a force, and can be undone @both", async ({
  lab,
  page,
}) => {
  await lab.preset("Free bridge");
  const planar = await lab.exportText();
  await lab.choose("Add", "Add momentum");
  await expect(lab.stage.locator(".trail").first()).toBeVisible();
  await lab.dragBy(lab.handle("Velocity of the start"), -17, -80);
  await lab.command("Momentum");
  await lab.type("Friction", 2);
  const problem = await lab.problem();
  const [, , across, up] = problem.source.position;
  expect([problem.version, Math.abs(across) < 0.2, up > 1]).toEqual([3, true, true]);
  expect(problem.protocol.intervals[0].sigma[3]).toEqual([0, 0, 0, -2]);
  await lab.type("Time t", 0.4);
  expectNear((await lab.cloud()).mean, exactMoments(problem, 0.4).mean.slice(0, 2), 0.08);
  await lab.arrive(linkTo({ setup: { problem: "throw", time: 0.5, probe: [2, 1] } }));
  await expect(page.getByText("Force", { exact: true }).first()).toBeVisible();

  await lab.open(planar);
  await lab.choose("Add", "Add momentum");
  await lab.click("Undo");
  expect(await lab.exportText()).toBe(planar);
});

test("a problem that cannot be steered names the direction, and the open problem stays", async ({ lab }) => {
  await lab.preset("A throw");
  const problem = await lab.problem();
  const intervals = problem.protocol.intervals.map((interval) => ({ ...interval, kappa: [0, 0, 1, 0] }));
  await lab.open(JSON.stringify({ ...problem, protocol: { ...problem.protocol, intervals } }));
  await expect(lab.alert()).toContainText(/no way to be steered along y .* and vy /);
  expect(await lab.problem()).toEqual(problem);
});
