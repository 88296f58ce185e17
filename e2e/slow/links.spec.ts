import { inflateSync } from "node:zlib";
import { expect, Lab, test } from "../lab.ts";

function setupIn(page) {
  const [, packed] = page.url().split("#state=");
  return packed && JSON.parse(inflateSync(Buffer.from(packed, "base64url"))).setup;
}

test("a link's address and saved state keep A and the time, and Back and Forward move between documents", async ({
  lab,
  page,
}) => {
  await lab.click("Share");
  const link = await lab.field("Link").inputValue();
  await lab.click("Close");
  await lab.type("Problem name", "Mine");
  await page.evaluate((address) => (location.href = address), link);
  await expect(lab.field("Problem name")).toHaveValue("E1 corridor");
  await lab.click("Pin as A");
  await lab.type("Time t", 0.3);
  await expect.poll(() => setupIn(page)?.time).toBe(0.3);

  await page.goBack();
  await expect(lab.field("Problem name")).toHaveValue("Mine");
  await page.goForward();
  await expect(lab.button("Unpin A")).toBeVisible();
  await page.reload();
  await expect(lab.field("Time t")).toHaveValue("0.3");
  await expect(lab.button("Unpin A")).toBeVisible();

  await lab.click("Share");
  const { name, bytes } = await lab.downloadBy(() => lab.button("Save as a file").click());
  await lab.click("Close");
  await lab.openSaved("Mine");
  await expect(lab.button("Unpin A")).toHaveCount(0);
  await lab.open(bytes, name);
  await expect(lab.button("Unpin A")).toBeVisible();
  expect((await lab.savedNames()).toSorted()).toEqual(["E1 corridor", "Mine"]);
});

test("a task's link brings back the attempt, in another tab too", async ({ lab, context }) => {
  await lab.click("Share");
  await lab.click("Set a task");
  await lab.type("Prompt", "Stay inside");
  await lab.click("Make the link");
  const link = await lab.field("Link").inputValue();
  const student = new Lab(await context.newPage());
  await student.visit(link);
  await student.dragBy(student.handle("Guide point 3"), 10, -40);
  const attempt = await student.exportText();
  await student.page.close();
  await lab.page.goto(link);
  await expect(lab.page.getByText("Your saved attempt at this step was restored.")).toBeVisible();
  expect(await lab.exportText()).toBe(attempt);
});

test("what another tab saves during a lesson is kept, with both tabs' progress", async ({ lab, page, context }) => {
  await lab.click("Lessons");
  await page.getByRole("button", { name: /Brownian/ }).click();
  const other = new Lab(await context.newPage());
  await other.visit();
  await other.type("Noise κ", 2);
  await other.click("Lessons");
  await other.page.getByRole("button", { name: /Many entrances/ }).click();
  await lab.click("Next");
  expect(await page.evaluate(() => Object.keys(JSON.parse(localStorage["bridge-lab/progress"]).lessons))).toHaveLength(
    2,
  );
  await lab.click("Leave the lesson");
  await lab.openSaved("Winding corridor");
  expect((await lab.problem()).protocol.intervals[4].kappa).toBe(2);
});

test("the description can be rewritten, and a dialog neither undoes it nor forgets a task's prompt", async ({
  lab,
  page,
}) => {
  await lab.click("Select nothing");
  await page.getByRole("button", { name: /^The paper's first experiment/ }).click();
  await lab.field("Description").fill("<b>Mine</b>");
  await page.keyboard.press("Enter");
  await lab.click("Share");
  await lab.click("Set a task");
  await page.keyboard.press("Control+z");
  await lab.type("Prompt", "Stay inside");
  await lab.click("Close");
  await expect(lab.button("<b>Mine</b>")).toBeVisible();
  expect((await lab.problem()).description).toBe("<b>Mine</b>");
  await lab.click("Share");
  await lab.click("Set a task");
  await expect(lab.field("Prompt")).toHaveValue("Stay inside");
});

test.describe("on a tablet", () => {
  test.use({ hasTouch: true, viewport: { width: 820, height: 1180 } });
  test("a lesson's answer is in sight with its goal, and outlasts a reload, a page turn and a restart", async ({
    lab,
    page,
  }) => {
    await lab.click("Lessons");
    await page.getByRole("button", { name: /Brownian/ }).click();
    await lab.idle();
    for (let turn = 0; turn < 3; turn++) await page.keyboard.press("PageDown");
    const slider = page.getByRole("slider", { name: "Target's variance slider" });
    await lab.idle();
    for (const part of [slider, page.locator(".challenge"), lab.stage]) await expect(part).toBeInViewport({ ratio: 1 });

    await slider.tap();
    await expect(lab.field("Target's variance")).not.toHaveValue("1");
    const variance = await lab.field("Target's variance").inputValue();
    await expect.poll(() => setupIn(page)?.problem.target.components[0].covariance).toEqual([[Number(variance)]]);
    await page.reload();
    await expect(lab.field("Target's variance")).toHaveValue(variance);
    await lab.click("Back");
    for (let turn = 0; turn < 2; turn++) await page.keyboard.press("PageDown");
    await lab.click("Start this step again");
    await expect(lab.field("Target's variance")).toHaveValue("1");
    await lab.click("Undo");
    await expect(lab.field("Target's variance")).toHaveValue(variance);
  });
});
