import { COURSE } from "../../src/teaching/course/index.ts";
import { COURSE_EDITION } from "../../src/teaching/lesson.ts";
import { TASK } from "../../test/support/hand-ins.ts";
import { expect, linkTo, test } from "../lab.ts";

const isTicked = (page, name) =>
  page.evaluate(
    (lesson) => JSON.parse(localStorage["bridge-lab/progress"] ?? "{}").lessons?.[lesson]?.done === true,
    name,
  );

test("a teacher's solved challenge ticks no lesson, and the student's own solution does", async ({
  fresh: lab,
  page,
}) => {
  const { setup } = COURSE.denoiser.steps[2];
  await lab.arrive(
    linkTo({ setup: { ...setup, probe: [0, 0] }, lesson: "denoiser", edition: COURSE_EDITION, step: 2 }),
  );
  await expect(page.getByText("Goal met.")).toBeVisible();
  await lab.idle();
  expect(await isTicked(page, "denoiser")).toBe(false);
  await lab.clickAt([0, 2.5]);
  await expect(page.getByText("Not yet.")).toBeVisible();
  await lab.clickAt([0, -1]);
  await expect.poll(() => isTicked(page, "denoiser")).toBe(true);
});

test("Hand in remembers the name, also after a reload", async ({ fresh: lab }) => {
  await lab.visit(linkTo({ setup: TASK.steps[0].setup, lesson: TASK }));
  await lab.click("Hand in…");
  await lab.type("Your name", "Zoë");
  await lab.reload();
  await lab.click("Hand in…");
  await expect(lab.field("Your name")).toHaveValue("Zoë");
});

test("a task in which nothing may be changed gets a warning", async ({ lab, page }) => {
  await lab.click("Share");
  await lab.click("Set a task");
  const warning = page.getByText("Students may change nothing");
  await expect(warning).toHaveCount(0);
  for (const name of ["Guide points", "Stiffness"])
    await page.getByRole("dialog").getByRole("checkbox", { name }).uncheck();
  await expect(warning).toContainText("they cannot affect the goals");
});

test("the paper's page has an address, and Back returns to the lab", async ({ lab, page }) => {
  await lab.type("Problem name", "Unrelated");
  await lab.command("The paper, recomputed");
  await expect(page).toHaveURL(/#paper$/);

  await page.goBack();
  await expect(lab.field("Problem name")).toHaveValue("Unrelated");
  await page.goForward();
  await page.reload();
  await expect(page.getByRole("heading", { name: /The paper/ })).toBeVisible();
});

test("Space plays and pauses after a drag", async ({ lab, page }) => {
  await lab.dragBy(lab.handle("Guide point 3"), 0, 30);
  await page.keyboard.press("Space");
  await expect(lab.button("Pause")).toBeVisible();
  await page.keyboard.press("Space");
  await expect(lab.button("Play")).toBeVisible();
});

test("a reload during grading brings the particles back", async ({ lab, page }) => {
  const rows = Array.from({ length: 200 }, (_, n) => `0.5,${Math.sin(n)},${Math.cos(3 * n)}`);
  await lab.open(["t,x,y", ...rows].join("\n"), "mine.csv");
  await lab.click("Grade");
  await lab.click("Grade against this problem");
  const particles = page.getByRole("checkbox", { name: "Particles", exact: true });
  await expect(particles).not.toBeChecked();
  const address = page.url();
  await lab.type("Time t", 0.25);
  await lab.click("Zoom in");
  await expect(page).not.toHaveURL(address);
  await lab.reload();
  await expect(particles).toBeChecked();
});
