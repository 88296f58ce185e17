import { STABLE_DIFFUSION } from "../../test/support/diffusion.ts";
import { expect, linkTo, numberIn, test } from "../lab.ts";

const GUIDANCE = linkTo({ setup: { problem: "guidance", time: 1 } });
const meansOf = async (page) =>
  (
    await page
      .getByRole("row", { name: /^Mean x/ })
      .getByRole("cell")
      .allTextContents()
  ).map(numberIn);

test("the guidance weight moves the cloud, and no exact density is claimed for it @both", async ({ lab, page }) => {
  await lab.arrive(GUIDANCE);
  await expect(lab.button("Protocol")).toHaveCount(0);
  await lab.type("Guidance weight", 1);
  const exact = await lab.cloud();
  await expect(lab.stage.locator(".annotations .tilted")).toHaveCount(0);
  await lab.type("Guidance weight", 8);
  const guided = await lab.cloud();
  const [samples, ofClass, tilted] = await meansOf(page);
  expect([exact.mean[0] - ofClass, guided.mean[0] - samples].map((gap) => Math.abs(gap) < 0.15)).toEqual([true, true]);
  expect([samples > tilted + 0.5, tilted > ofClass]).toEqual([true, true]);
  await expect(lab.stage.locator(".annotations .tilted").first()).toBeVisible();
  await lab.tab("Accuracy");
  await expect(page.getByText("no exact density to check the particles against")).toBeVisible();
  await expect(page.getByRole("table", { name: "Particles against exact" })).toHaveCount(0);
});

test("each of a few steps is a corner of the trails, and the timeline counts timesteps or noise", async ({
  lab,
  page,
}) => {
  await lab.arrive(GUIDANCE);
  await lab.type("Steps", 4);
  const corners = (await lab.stage.locator(".trail").first().getAttribute("d")).match(/-?[\d.]+[ ,]-?[\d.]+/g);
  expect(new Set(corners).size).toBe(5);
  await expect(page.locator(".status-line")).toContainText("DDIM · 4 steps");
  await expect(page.getByRole("group", { name: "Error without guidance against evaluations" })).toBeVisible();

  const reading = page.getByLabel("Timeline shows");
  await reading.selectOption("timestep");
  await lab.type("Present timestep", 749);
  await reading.selectOption("noiseLevel");
  await expect(lab.field("Present noise")).toHaveValue("0.971");
  await reading.selectOption("time");
  await expect(lab.field("Time t")).toHaveValue("0.25");
});

test("a scheduler's configuration makes a model of the open problem, whose endings can be given classes", async ({
  lab,
  page,
}) => {
  await lab.arrive();
  await lab.open(STABLE_DIFFUSION, "scheduler_config.json");
  await expect(page.getByText(/settings are not reproduced: .*steps_offset = 1/)).toBeVisible();
  await expect(page.getByLabel("Schedule", { exact: true })).toHaveValue("scaled-linear");
  await lab.click("Give an ending a class");
  await page.getByRole("combobox", { name: "Class", exact: true }).fill("upper");
  await lab.click("Model");
  await page.getByLabel("Guided class").selectOption({ label: "upper" });
  await lab.type("Guidance weight", 7.5);
  await page.getByLabel("Schedule", { exact: true }).selectOption("edm");
  const { version, protocol, simulation } = await lab.problem();
  expect([version, protocol.intervals.length, simulation.guidance]).toEqual([3, 18, { class: "upper", weight: 7.5 }]);
  expect(lab.errors).toEqual([]);
});
