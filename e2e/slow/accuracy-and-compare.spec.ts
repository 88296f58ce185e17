import { PRESETS } from "../../src/problem/presets/index.ts";
import { expect, expectNear, linkTo, test, vector } from "../lab.ts";

test("the trust panel tells step error from noise, and coarse steps are fixed in one click @gpu", async ({
  lab,
  page,
}) => {
  await lab.tab("Accuracy");
  await lab.type("Time t", 1);
  await expect(page.getByRole("table", { name: "Particles against exact" })).toHaveAttribute("data-time", "1");
  await expect(page.getByText("All within sampling noise")).toBeVisible();
  const [exact, first] = await lab.row("Variance x");
  expect(exact).toBe(0.06);
  await lab.click("New seed");
  await expect.poll(async () => (await lab.row("Variance x"))[1]).not.toBe(first);

  await lab.type("Steps", 20);
  await expect(page.getByText("The time steps are too coarse")).toBeVisible();
  await expect(lab.alert()).toContainText("too coarse for so narrow a target");
  await lab.click("Use the exact sampler");
  await expect(page.getByText("All within sampling noise")).toBeVisible();
  await page.getByLabel("Number of particles").selectOption("65536");
  await expect(page.getByText("of 65,536 perfect samples")).toBeVisible();
  expect((await lab.problem()).simulation).toEqual({ integrator: "exact", steps: 20, particles: 65536, seed: 1 });
});

test("unstable steps are not drawn, and the steps on offer bring the particles back", async ({ lab, page }) => {
  await lab.type("Stiffness angle", 0);
  await lab.type("Stiffness across", 4e6);
  await expect(lab.alert()).toContainText("Euler is unstable in interval 5");
  expect((await lab.cloud()).ink).toBeLessThan(1500);
  await page.getByRole("button", { name: /^Use [\d,]+ steps/ }).click();
  await expect(lab.alert()).toHaveCount(0);
  expectNear((await lab.cloud()).mean[1], 1.098, 0.02);
});

test("A stays pinned beside B, on the same noise and clock, with both their figures @gpu", async ({ lab, page }) => {
  await lab.click("Pin as A");
  const pinned = page.locator('[data-slot="pinned"]');
  const a = await lab.cloud(pinned);
  const b = await lab.cloud();
  // Other noise would move the mean by a hundredth.
  expectNear(a.mean, b.mean, 0.006);
  await lab.click("Edit all");
  await lab.type("Stiffness across", 60);
  expect(await lab.cloud(pinned)).toEqual(a);
  expect((await lab.cloud()).mean[1]).toBeGreaterThan(b.mean[1] + 0.4);
  await lab.tab("Metrics");
  expect(await lab.row("Corridor loss")).toEqual([0.7025, 0.4833]);
  await lab.type("Time t", 1);
  expectNear((await lab.cloud(pinned)).mean, [3, 0], 0.05);

  await lab.click("Filmstrip");
  await expect(page.getByRole("img", { name: /^The cloud at [AB] · t/ })).toHaveCount(20);
  await lab.click("A only");
  await expect(page.getByRole("img", { name: /^The cloud at A · t/ })).toHaveCount(9);
});

test("every preset opens, explains itself and runs without a warning", async ({ lab, page }) => {
  await lab.click("Presets");
  await page.locator(".gallery .cards").first().waitFor();
  await lab.idle();
  const names = (await page.locator(".gallery strong").allInnerTexts()).slice(0, -1);
  const sketches = await page
    .locator(".gallery svg.route-sketch")
    .evaluateAll((all) => all.map((svg) => svg.innerHTML));
  expect(new Set(sketches).size).toBe(names.length);
  await page.keyboard.press("Escape");
  expect(names).toEqual(expect.arrayContaining(["Swirl", "Noise schedule", "Bottleneck", "Ring of eight"]));
  for (const name of names) {
    await lab.pickFromGallery(name);
    await expect(lab.field("Problem name")).toHaveValue(name);
    await expect(page.locator(".description")).toHaveText(/^[A-Z].{40,}\.$/);
    await expect(lab.alert()).toHaveCount(0);
    expect((await lab.cloud()).ink, name).toBeGreaterThan(1000);
  }
});

test("a comparison says how A and B differ, has both in its legend, and runs until the longer has landed", async ({
  fresh: lab,
  page,
}) => {
  const pinned = PRESETS.bottleneck();
  const { protocol, ...rest } = await vector("e1-baseline");
  const intervals = protocol.intervals.map((interval) => ({ ...interval, beta: 0 }));
  const problem = {
    ...rest,
    version: 2,
    coupling: "matched",
    simulation: { stochasticity: 0.5 },
    objective: undefined,
    protocol: { breaks: protocol.breaks.map((time) => time / 2), intervals },
  };
  await lab.arrive(linkTo({ setup: { pinned, problem } }));
  await expect(page.locator('[data-slot="pinned"]')).toContainText(/SDE, independent, T\s=\s1/);
  await expect(lab.stage).toContainText(/γ = 0.5, matched, T\s=\s0.5/);
  // B has no stiffness, so it has no guide points.
  await expect(lab.handle("Guide point 1")).toHaveCount(0);
  await expect(page.locator(".stage-legend")).toHaveAccessibleName(/guide point/);
  await lab.click("To the end");
  await expect(page.locator('[data-slot="pinned"] .canvas-host')).toHaveAttribute("data-time", "1");
  await expect(lab.stage.locator(".canvas-host")).toHaveAttribute("data-time", "0.5");
  await lab.tab("Metrics");
  await expect(page.getByText("A and B also differ")).toContainText(/coupling.*stochasticity.*horizon/);
});
