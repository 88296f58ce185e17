import { accessibilityFindings } from "../axe.ts";
import { expect, expectNear, test } from "../lab.ts";

const picker = (page) => page.getByRole("slider", { name: "Point to open" });
const points = (page) => picker(page).locator("circle");

test("effort is swept against corridor loss, a point opens its problem, and the sweep is exported", async ({
  lab,
  page,
}) => {
  const original = (await lab.problem()).protocol;
  await lab.command("Sweep a setting");
  await lab.type("Number of values", 4);
  await expect(page.getByRole("group", { name: "Control effort against Corridor loss" })).toBeVisible();
  await expect(points(page)).toHaveCount(4);
  const table = async () =>
    String((await lab.downloadBy(() => lab.button("Save Control effort as CSV").click())).bytes);
  const csv = await table();
  const { name } = await lab.downloadBy(() => lab.button("Save Control effort as CSV").click());
  expect(name).toMatch(/sweep-of-stiffness\.csv$/);
  const [header, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows.map(([value]) => value)).toEqual(["0.1", "1", "10", "100"]);

  await points(page).nth(2).click();
  await lab.idle();
  expect((await lab.problem()).protocol.intervals[0].beta[0]).toEqual([30, 0]);
  expectNear(await lab.row("Corridor loss"), Number(rows[2][header.indexOf("corridorLoss")]), 1e-4);
  // The sweep stays that of the original, so factors do not pile up.
  expect(await table()).toBe(csv);
  await picker(page).press("ArrowRight");
  expect((await lab.problem()).protocol.intervals[0].beta[0]).toEqual([300, 0]);
  await expect(picker(page)).toHaveAttribute("aria-valuetext", /β 100, Corridor loss/);
  await lab.click("Back to the original");
  expect((await lab.problem()).protocol).toEqual(original);
  expect(await accessibilityFindings(lab)).toEqual([]);

  await page.getByLabel("Metric to plot").selectOption("commitmentTime");
  await page.getByLabel("Plot it against").selectOption("setting");
  await lab.click("Save Commitment time as a figure");
  const svg = String((await lab.downloadBy(() => page.getByRole("button", { name: /SVG/ }).click())).bytes);
  expect([svg.includes("Factor on the stiffness β"), svg.match(/<circle/g).length]).toEqual([true, 4]);
});

test("a sweep that cannot be made says why, and follows an edit", async ({ lab, page }) => {
  await lab.command("Sweep a setting");
  await lab.type("Sweep from", 0);
  await expect(page.getByText("Spacing by ratio needs “from” and “to” above 0")).toBeVisible();
  await page.getByLabel("Setting to sweep").selectOption("drift");
  await expect(page.getByText("The drift is zero in every interval")).toBeVisible();
  await page.getByLabel("Setting to sweep").selectOption("horizon");
  await lab.type("Number of values", 3);
  const heights = () => points(page).evaluateAll((all) => all.map((circle) => circle.getAttribute("cy")));
  const before = await heights();
  await lab.dragBy(lab.handle("Guide point 5"), 0, 80);
  await expect(points(page)).toHaveCount(3);
  expect(await heights()).not.toEqual(before);
  await picker(page).press("Shift+ArrowRight");
  const { protocol, objective } = await lab.problem();
  expect([protocol.breaks.at(-1), objective.corridor.until]).toEqual([10, 8]);
});
