import { inflateSync } from "node:zlib";
import { expect, Lab, test } from "./lab.ts";

test("a visit's address and saved state keep A and the time, and Back ends the visit", async ({ lab, page }) => {
  await lab.click("Share");
  const link = await lab.field("Link").inputValue();
  await lab.click("Close");
  await page.evaluate((address) => (location.href = address), link);
  await expect(lab.button("Keep it as mine")).toBeVisible();
  await lab.click("Pin as A");
  await lab.type("Time t", 0.3);
  await expect
    .poll(() => String(inflateSync(Buffer.from(page.url().split("#state=")[1], "base64url"))))
    .toMatch(/"time": ?0\.3/);

  await page.goBack();
  await expect(lab.button("Keep it as mine")).toHaveCount(0);
  await page.goForward();
  await page.reload();
  await expect(lab.field("Time t")).toHaveValue("0.3");
  await expect(lab.button("Unpin A")).toBeVisible();

  await lab.click("Share");
  const { name, bytes } = await lab.downloadBy(() => lab.button("Save as a file").click());
  await lab.click("Close");
  await lab.click("Back to my work");
  await expect(lab.button("Unpin A")).toHaveCount(0);
  await lab.open(bytes, name);
  await expect(lab.button("Unpin A")).toBeVisible();
});

test("what another tab saves during a lesson is kept, and offered afterwards", async ({ lab, page, context }) => {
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
  await lab.click("Take over the other tab's work");
  await expect.poll(async () => (await lab.problem()).protocol.intervals[4].kappa).toBe(2);
});

test("the description can be rewritten, and a dialog neither undoes it nor forgets a task's prompt", async ({
  lab,
  page,
}) => {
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
