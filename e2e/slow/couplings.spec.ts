import { solveBridge } from "../../src/math/bridge/bridge.ts";
import { encodeProblem } from "../../src/problem/decode.ts";
import { SUITE } from "../../src/problem/presets/suite.ts";
import { npzOf } from "../../test/support/npz.ts";
import { shuffledPairs } from "../../test/support/pairs.ts";
import { expect, expectNear, FLOW_PRESETS, linkTo, numberIn, test, vector } from "../lab.ts";

const preset = (name) => linkTo({ setup: { problem: name, time: 0.5 } });
const verdict = (page) => page.locator(".verdict");

test("a waypoint is added, dragged, shaped and slid, and the particles pass through it @both", async ({
  fresh: lab,
  page,
}) => {
  await lab.arrive();
  const before = await lab.exportText();
  await lab.choose("Add", "Add waypoint");
  await lab.clickAt([1.5, 0.4]);
  await lab.dragTo(lab.handle("Waypoint a1"), [1.2, -0.2]);
  await lab.dragBy(lab.handle("Variance of Waypoint a1 along"), 25, 0);
  const added = (await lab.problem()).waypoints[0];
  await lab.dragBy(page.getByRole("button", { name: /^Time of waypoint 1/ }), 50, 0);

  const { version, waypoints } = await lab.problem();
  const [{ time, components }] = waypoints;
  expect(version).toBe(2);
  expectNear(added.time, 0.28, 0.06);
  expect(time).toBeGreaterThan(added.time + 0.05);
  expectNear(components[0].mean, [1.2, -0.2], 0.02);
  expect(components[0].covariance[0][0]).toBeGreaterThan(0.05);
  await expect(page.locator(".status-line")).toContainText("exact steps until t = 0.02");

  await expect(lab.field("Time t")).toHaveValue(String(time));
  expectNear((await lab.cloud()).mean, components[0].mean, 0.05);
  await lab.reload();
  await lab.click("Remove 1");
  expect(JSON.parse(await lab.exportText())).toEqual({ ...JSON.parse(before), description: undefined });
});

test("the coupling shows both efforts, its plan and its bands, and a split adds rows", async ({ fresh: lab, page }) => {
  await lab.visit(preset("crossing-streams"));
  await lab.click("Coupling");
  const plan = async () => (await page.locator(".plan tbody td").allInnerTexts()).map(numberIn);
  const [independent] = await lab.row("Independent");
  const [matched] = await lab.row("Matched");
  expect(matched).toBeLessThan(independent - 4);
  expect(await plan()).toEqual([50, 0, 0, 50]);
  await expect(lab.stage.locator(".plan-band")).toHaveCount(2);
  await expect(page.getByText("costs at least as much as the Schrödinger bridge")).toBeVisible();

  await lab.click("Independent");
  expect(await plan()).toEqual([25, 25, 25, 25]);
  await expect(lab.stage.locator(".plan-band")).toHaveCount(4);
  expect((await lab.problem()).version).toBe(1);

  await lab.click("Matched");
  await lab.click("Start");
  await lab.click("Split s1");
  await lab.click("Coupling");
  await expect(page.locator(".plan tbody tr")).toHaveCount(5);
  for (const name of ["Undo", "Start", "Remove entrance s1", "Target", "Remove ending a", "Coupling"])
    await lab.click(name);
  await expect(page.getByText("Matched is exactly the Schrödinger bridge")).toBeVisible();
});

test("the stochasticity changes the paths and not the density @both", async ({ fresh: lab, page }) => {
  await lab.visit(preset("split-and-reunion"));
  await lab.click("ODE–SDE");
  const trailLength = () =>
    lab.stage
      .locator(".trail")
      .first()
      .evaluate((path) => path.getTotalLength());
  const density = async () => {
    await lab.layer("Particles", false);
    const { data } = await lab.pixels();
    await lab.layer("Particles");
    return data;
  };
  await lab.click("Exact sampler");
  const rough = await trailLength();
  const picture = await density();
  await page.getByRole("slider", { name: /^Stochasticity/ }).press("Home");
  await lab.layer("Velocity field");
  await expect(lab.stage.locator(".arrows.velocity")).toBeVisible();
  expect((await lab.problem()).simulation).toMatchObject({ integrator: "heun", stochasticity: 0 });
  expect(await trailLength()).toBeLessThan(0.7 * rough);
  expect((await density()).equals(picture)).toBe(true);

  await lab.tab("Accuracy");
  await expect(verdict(page)).toHaveText("All within sampling noise.");
  await expect(page.getByRole("row", { name: /^Weight c2/ })).toBeVisible();
  await lab.click("Euler");
  await lab.type("Steps", 3);
  await expect(lab.alert()).toContainText("too coarse");
  await expect(verdict(page)).toContainText("The time steps are too coarse");
});

test("protocol A keeps its stochasticity, so an ODE and an SDE stand side by side", async ({ fresh: lab, page }) => {
  await lab.visit(preset("free-bridge"));
  await lab.click("ODE–SDE");
  await lab.click("Pin as A");
  await lab.type("Stochasticity", 0);
  await expect(page.locator(".slot-name")).toHaveText(["A · pinned, SDE", "B · editing, ODE"]);
  const [rough, smooth] = await page
    .locator(".stage")
    .evaluateAll((stages) => stages.map((stage) => stage.querySelector(".trail").getTotalLength()));
  expect(smooth).toBeLessThan(rough / 2);
});

test("points that are to be matched open with the offer to fit a mixture", async ({ fresh: lab, page }) => {
  const problem = await vector("e2-baseline");
  await lab.arrive();
  await lab.openProblem({
    ...problem,
    name: "Points",
    version: 2,
    coupling: "matched",
    source: { kind: "samples", points: problem.source.points },
  });
  await expect(lab.alert()).toContainText("is a list of points");
  await lab.click("Fit a mixture to the points");
  await expect(page.getByText("The fit has 2 Gaussians")).toBeVisible();
  await expect(lab.alert()).toHaveCount(0);
  expect((await lab.problem()).source.components).toHaveLength(2);
});

test("each preset of couplings and flows runs with no warning, in every view", async ({ fresh: lab, page }) => {
  await lab.arrive();
  for (const name of FLOW_PRESETS) {
    await lab.preset(name);
    await lab.type("Time t", 0.5);
    await lab.tab("Accuracy");
    await expect(verdict(page), name).toHaveText("All within sampling noise.");
    for (const view of ["Space-time", "Filmstrip", "Stage"]) {
      await lab.click(view);
      await expect(lab.alert(), `${name}, ${view}`).toHaveCount(0);
    }
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a part that is chosen from outside its row scrolls into sight", async ({ fresh: lab, page }) => {
    await lab.visit(preset("two-moons"));
    await lab.command("setting Stochasticity");
    await expect(page.getByRole("button", { name: "ODE–SDE" })).toBeInViewport({ ratio: 1 });
  });
});

test("the Schrödinger coupling shows the ends that it reaches, follows a drag, and is compared by total cost @both", async ({
  fresh: lab,
  page,
}) => {
  await lab.visit(preset("two-moons"));
  await lab.click("Coupling");
  await lab.click("Pin as A");
  await lab.click("Schrödinger");
  const mismatch = async () => {
    await lab.idle();
    const label = await page.locator(".stage-legend").getAttribute("aria-label");
    return Number(/KL divergence of ([\d.]+) at the start.*More noise brings them closer/.exec(label)[1]);
  };
  expectNear(await mismatch(), 0.9, 0.1);
  const [independent] = await lab.row("Independent");
  const [matched] = await lab.row("Matched");
  const [exact] = await lab.row("Schrödinger");
  expect([exact < matched, matched < independent, (await lab.problem()).version]).toEqual([true, true, 3]);
  await expect(page.locator('[data-slot="pinned"] .reached')).toHaveCount(0);

  const shapes = () => lab.stage.locator(".reached").evaluateAll((all) => all.map((shape) => shape.outerHTML).join());
  const before = await shapes();
  await lab.handle("Ending a").hover();
  await page.mouse.down();
  await page.mouse.move(900, 300, { steps: 3 });
  await expect.poll(shapes).not.toBe(before);
  await page.mouse.up();

  await lab.tab("Metrics");
  const figures = page.getByRole("table", { name: "Metrics" });
  await expect(figures).toContainText("Total cost");
  await expect(figures).not.toContainText("Control effort");
  await lab.tab("Learn");
  await expect(page.getByText("cannot be used in learning")).toBeVisible();
});

test("a file of starts and ends is graded in the lab, and shuffled pairs fail", async ({ lab, page }) => {
  const [leg] = solveBridge(SUITE.get("sb-free-2d-0.1").problem()).legs;
  await lab.openProblem(encodeProblem(SUITE.get("sb-free-2d-0.1").problem()));
  const { starts, ends } = shuffledPairs(leg, 300, 1);
  await lab.open(npzOf({ start: starts, end: ends }), "pairs.npz");
  await lab.click("Grade against this problem");
  await expect(page.locator(".verdict.good", { hasText: "300 points" })).toHaveCount(2);
  await expect(page.locator(".verdict.bad")).toHaveText("The pairing of starts with ends is beyond sampling noise");
});
