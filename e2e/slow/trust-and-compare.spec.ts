import { PNG } from "pngjs";
import { exactMoments } from "../exact.ts";
import { expect, expectNear, test } from "../lab.ts";

test("the trust panel tells step error from noise, and coarse steps are fixed in one click @gpu", async ({
  lab,
  page,
}) => {
  await lab.tab("Trust");
  await lab.type("Time t", 1);
  await expect(page.getByRole("table", { name: "Particles against exact" })).toHaveAttribute("data-time", "1");
  await expect(page.getByText("All within sampling noise")).toBeVisible();
  const [exact, first] = await lab.row("Variance x");
  expect(exact).toBe(0.06);
  await lab.click("New seed");
  await expect.poll(async () => (await lab.row("Variance x"))[1]).not.toBe(first);

  await lab.type("Steps", 20);
  await expect(page.getByText("Step error shows")).toBeVisible();
  await expect(lab.alert()).toContainText("too coarse for so narrow a target");
  await lab.click("Use the exact sampler");
  await expect(page.getByText("All within sampling noise")).toBeVisible();
  await page.getByLabel("Number of particles").selectOption("65536");
  await expect(page.getByText("of 65,536 perfect samples")).toBeVisible();
  expect((await lab.problem()).simulation).toEqual({ integrator: "exact", steps: 20, particles: 65536, seed: 1 });
});

test("unstable steps are not drawn, and the steps on offer bring the particles back", async ({ lab, page }) => {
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
  const [a, b] = [await lab.cloud(pinned), await lab.cloud()];
  // Other noise would move the mean by a hundredth.
  expectNear(a.mean, b.mean, 0.006);
  await lab.click("Edit all");
  await lab.type("Stiffness across", 60);
  expect(await lab.cloud(pinned)).toEqual(a);
  expect((await lab.cloud()).mean[1]).toBeGreaterThan(b.mean[1] + 0.4);
  await lab.tab("Figures");
  expect(await lab.row("Corridor loss")).toEqual([0.7025, 0.5304]);
  await lab.type("Time t", 1);
  expectNear((await lab.cloud(pinned)).mean, [3, 0], 0.05);

  await lab.click("Filmstrip");
  await expect(page.getByRole("img", { name: /^The cloud at [AB] · t/ })).toHaveCount(18);
  await lab.click("A only");
  await expect(page.getByRole("img", { name: /^The cloud at A · t/ })).toHaveCount(9);
});

test("the stage and the filmstrip save at print resolution @gpu", async ({ lab }) => {
  const save = async (item) => PNG.sync.read((await lab.downloadBy(() => lab.choose("More ways to save", item))).bytes);
  /** The mean column of the dark pixels within a part of the picture, as a share of that part's width. */
  const darkColumn = ({ width, height, data }, [left, top, size]) => {
    let [total, count] = [0, 0];
    for (let y = Math.ceil(top * height); y < (top + size) * height; y++) {
      for (let x = Math.ceil(left * width); x < (left + size) * width; x++) {
        const [red, green, blue] = data.subarray(4 * (y * width + x));
        if (Math.min(red, green, blue) < 130) [total, count] = [total + x, count + 1];
      }
    }
    return (total / count / width - left) / size;
  };
  await lab.layer("Target", false);
  const [box, centre] = [await lab.stage.boundingBox(), await lab.pixelOf(exactMoments(await lab.problem(), 0.5).mean)];
  const stage = await save("Stage as PNG");
  expect(stage.width).toBeGreaterThanOrEqual(3000);
  expectNear(darkColumn(stage, [0, 0, 1]), (centre.x - box.x) / box.width, 0.03);

  await lab.click("Filmstrip");
  const strip = await save("Filmstrip as PNG");
  expect(strip.width).toBeGreaterThanOrEqual(3000);
  const columns = [
    [1, 0],
    [1, 1],
    [2, 2],
  ].map(([column, row]) => darkColumn(strip, [column / 3, row / 3, 1 / 3]));
  expect(columns[1] - columns[0]).toBeGreaterThan(0.1);
  expect(columns[2] - columns[1]).toBeGreaterThan(0.1);
});

test("every preset opens, explains itself and runs without a warning", async ({ lab, page }) => {
  await lab.button("Presets").click();
  await page.getByRole("menuitem").first().waitFor();
  const names = (await page.getByRole("menuitem").allInnerTexts()).slice(0, -1).map((text) => text.split("\n")[0]);
  await page.keyboard.press("Escape");
  expect(names).toEqual(expect.arrayContaining(["Swirl", "Noise schedule", "Bottleneck", "Ring of eight"]));
  for (const name of names) {
    await lab.preset(name);
    await expect(page.locator(".description")).toHaveText(/^[A-Z].{40,}\.$/);
    await expect(lab.alert()).toHaveCount(0);
    expect((await lab.cloud()).ink, name).toBeGreaterThan(1000);
  }
});
