import { decodeLink } from "../../src/formats/link.ts";
import { COURSE, COURSE_PARTS } from "../../src/teaching/course/index.ts";
import { COURSE_EDITION } from "../../src/teaching/lesson.ts";
import { rangeOf, settingOf } from "../../src/teaching/sliders.ts";
import { SOLUTIONS } from "../../test/support/solutions.ts";
import { expect, linkTo, NEWCOMER, test } from "../lab.ts";

test.use(NEWCOMER);

/** Half the width of a slider's thumb, within which its centre never goes. */
const INSET = 8;

/** Where along a slider a value lies, from 0 to 1. */
function shareOf(slider, value) {
  const [min, max] = rangeOf(slider);
  const scale = !settingOf(slider).byRatio ? (x) => x : min > 0 ? Math.log : Math.log1p;
  return (scale(value) - scale(min)) / (scale(max) - scale(min));
}

/** With a finger alone, and only on what is in sight. */
async function solveByTouch(lab, name) {
  const { page } = lab;
  const { sliders: values = [], probe } = SOLUTIONS[name];
  for (const [n, value] of values.entries()) {
    const slider = COURSE[name].steps.at(-1).sliders[n];
    const { choices } = settingOf(slider);
    const control = choices ? lab.button(choices[value]) : page.getByRole("slider", { name: `${slider.label} slider` });
    await expect(control).toBeInViewport({ ratio: 1 });
    const { x, y, width, height } = await control.boundingBox();
    await page.touchscreen.tap(
      x + INSET + (width - 2 * INSET) * (choices ? 0.5 : shareOf(slider, value)),
      y + height / 2,
    );
    await lab.idle();
  }
  if (probe) await lab.pixelOf(probe).then(({ x, y }) => page.touchscreen.tap(x, y));
  await lab.idle();
}

const openStep = (lab, name, step) =>
  lab.arrive(linkTo({ setup: COURSE[name].steps[step].setup, lesson: name, edition: COURSE_EDITION, step }));

test.describe("on a phone, inside its browser's bars", () => {
  test.use({ viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true });

  for (const { title, lessons } of COURSE_PARTS) {
    test(`each challenge of "${title}" fails at first, is met by touch, and leads on`, async ({ fresh: lab, page }) => {
      test.slow();
      await openStep(lab, Object.keys(lessons)[0], 0);
      for (const [name, lesson] of Object.entries(lessons)) {
        await expect(page.getByRole("heading", { name: lesson.title })).toBeVisible();
        for (const { question } of lesson.steps.slice(0, -1)) {
          if (question) {
            await expect(lab.button("Next")).toBeDisabled();
            const wrongChoice = question.answer === 0 ? 1 : 0;
            await page.getByRole("group", { name: "Your prediction" }).getByRole("button").nth(wrongChoice).tap();
            await expect(page.getByText("The answer:")).toBeInViewport();
          }
          await lab.button("Next").tap();
          await lab.idle();
        }
        await expect(page.getByText("Not yet."), name).toBeInViewport();
        await expect(page.getByText(/You may (change|move)/), name).toBeInViewport();
        await solveByTouch(lab, name);
        await expect(page.getByText("Goal met."), name).toBeInViewport();
        await expect(page.getByText("What you learned."), name).toBeInViewport();
        await expect(lab.stage).toBeInViewport({ ratio: 0.99 });
        await expect(lab.alert()).toHaveCount(0);
        await lab.button(name === Object.keys(COURSE).at(-1) ? "All lessons" : "Next lesson").tap();
        await lab.idle();
      }
      await page.setViewportSize({ width: 1280, height: 720 });
      await lab.arrive();
      await lab.click("Lessons");
      await expect(page.getByRole("img", { name: "done" })).toHaveCount(Object.keys(lessons).length);
    });
  }
});

test("a lesson leaves one's own work alone, and Edit all does not follow into the next step", async ({ lab, page }) => {
  const own = await lab.exportText();
  await lab.click("Edit all");
  await lab.command("Stiffness by direction, and taking");
  await lab.click("More settings");
  await expect(lab.button("Edit all")).toHaveAttribute("aria-pressed", "false");
  await expect(lab.field("Noise κ")).toHaveCount(0);
  await lab.click("Edit all");
  for (let turn = 0; turn < 3; turn++) await page.keyboard.press("PageDown");
  await lab.dragBy(lab.handle("Guide point 5"), 0, -40);
  const moved = (await lab.problem()).protocol.intervals.map(
    ({ nu }, k) => nu[1] !== COURSE.anisotropy.steps[2].setup.problem.protocol.intervals[k].nu[1],
  );
  expect(moved.flatMap((has, k) => (has ? k + 1 : []))).toEqual([5]);
  await expect(lab.stage.locator(".mean-path")).toHaveCount(1);
  await lab.click("Leave the lesson");
  expect(await lab.exportText()).toBe(own);
});

test("hints come one by one, a formula has its symbols, and the key to the notation is at hand", async ({
  fresh: lab,
  page,
}) => {
  await openStep(lab, "brownian", 2);
  await lab.click("Hint");
  await expect(page.getByText("about 0.1")).toHaveCount(0);
  await lab.click("Another hint");
  await expect(page.getByText("about 0.1")).toBeVisible();
  await lab.click("Formula");
  await expect(page.locator(".symbols")).toContainText(/Σ.*the target's variance/);
  await lab.command("Noising, and its reversal");
  await lab.click("Notation");
  await expect(page.getByRole("row", { name: /Noise added per unit of time/ })).toContainText(/κ.*β/);
});

test("the charts show the release, and step error leaving the band", async ({ fresh: lab, page }) => {
  await openStep(lab, "release", 1);
  const chart = page.locator(".evidence");
  await expect(chart).toContainText(/branches at 0\.49.*release/);
  await page.keyboard.press("PageDown");
  await expect(chart).toContainText("branches at 0.38");
  const release = await chart.locator(".rule:not(.level) line").boundingBox();
  const dot = await chart.locator("circle").first().boundingBox();
  expect(release.x).toBeLessThan(dot.x);

  await openStep(lab, "step-error", 1);
  await expect(chart).toContainText("Variance in x at the end");
  await page.keyboard.press("PageDown");
  await lab.idle();
  const { bytes } = await lab.downloadBy(() => chart.getByRole("button", { name: /CSV/ }).click());
  expect(String(bytes)).toMatch(/^measured,16384,0\.07/m);
});

test.describe("by touch", () => {
  test.use({ viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true });
  test("an explanation closes at a tap on the stage, and a fresh start hides what was learned", async ({
    fresh: lab,
    page,
  }) => {
    await openStep(lab, "guides", 2);
    await lab.button("About Corridor loss").tap();
    await expect(page.locator(".explanation")).toBeVisible();
    await page.touchscreen.tap(60, 60);
    await expect(page.locator(".explanation")).toHaveCount(0);
    await solveByTouch(lab, "guides");
    await expect(page.getByText("What you learned.")).toBeVisible();
    await lab.button("Start this step again").tap();
    await expect(page.getByText("What you learned.")).toHaveCount(0);
  });
});

test("a tap just beside the probe moves it there", async ({ fresh: lab, page }) => {
  await openStep(lab, "score", 2);
  const { x, y } = await lab.pixelOf(SOLUTIONS.score.probe);
  await page.mouse.click(x + 10, y);
  await lab.idle();
  await expect(page.locator(".challenge b").first()).toHaveText(/^0\.[2-9]/);
  await page.mouse.click(x, y);
  await expect(page.locator(".challenge b").first()).toHaveText(/^0\.0/);
});

test("a challenge can be given out without the teacher's own solution", async ({ fresh: lab, page }) => {
  await openStep(lab, "guides", 2);
  await lab.type("Stiffness across the corridor", 50);
  await lab.click("Share");
  await page.getByRole("checkbox", { name: /Leave out my attempt/ }).check();
  await lab.idle();
  const { setup, lesson, step } = decodeLink((await lab.field("Link").inputValue()).split("#state=")[1]);
  const stiffnessIn = ({ problem }) => problem.protocol.intervals.map(({ beta }) => beta);
  expect([stiffnessIn(setup), lesson, step]).toEqual([stiffnessIn(COURSE.guides.steps[2].setup), "guides", 2]);
});
