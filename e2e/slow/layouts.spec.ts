import { COURSE } from "../../src/teaching/course/index.ts";
import { expect, linkTo, NEWCOMER, test } from "../lab.ts";

test.use(NEWCOMER);

const WINDOWS = [
  ["a laptop", { viewport: { width: 1280, height: 720 } }],
  ["a desktop", { viewport: { width: 1920, height: 1080 } }],
  ["a tablet", { viewport: { width: 820, height: 1180 }, hasTouch: true }],
  ["a phone", { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true }],
];

async function shareOfStage(lab) {
  const box = await lab.stage.boundingBox();
  const { width, height } = lab.page.viewportSize();
  await expect(lab.stage).toBeInViewport({ ratio: 0.99 });
  expect(await lab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  return (box.width * box.height) / (width * height);
}

/** The third lesson's challenge has two goals, and is met with a slider. */
const openChallenge = (lab, query) =>
  lab.arrive(linkTo({ setup: COURSE.guides.steps[2].setup, lesson: COURSE.guides, step: 2 }, query));

for (const [name, options] of WINDOWS) {
  test.describe(`on ${name}`, () => {
    test.use(options);

    test("the stage has half of the window, and a notice covers none of it", async ({ fresh: lab, page }) => {
      await lab.arrive();
      expect(await shareOfStage(lab)).toBeGreaterThanOrEqual(0.5);
      await expect(page.getByText("A cloud of random particles is steered")).toBeInViewport({ ratio: 1 });
      await page
        .locator('input[type="file"]')
        .first()
        .setInputFiles({ name: "a.json", mimeType: "", buffer: Buffer.from("{") });
      await expect(lab.alert()).toBeInViewport({ ratio: 1 });
      const notice = await lab.alert().boundingBox();
      const stage = await lab.stage.boundingBox();
      expect(notice.x >= stage.x + stage.width || notice.y >= stage.y + stage.height).toBe(true);
    });

    test("no label of the space-time view is clipped", async ({ fresh: lab, page }) => {
      await lab.arrive();
      await lab.click("Space-time");
      const view = page.getByRole("application");
      for (const text of ["t = 0", "t = 0.5", "t = 1", "x →", "y →"]) {
        // By their edges, since the browser rounds the visible share of a box that lies between pixels.
        const label = await view.getByText(text, { exact: true }).boundingBox();
        const box = await view.boundingBox();
        const left = label.x - box.x;
        const top = label.y - box.y;
        const margins = [left, top, box.width - left - label.width, box.height - top - label.height];
        expect(Math.min(...margins), text).toBeGreaterThanOrEqual(0);
      }
    });

    for (const query of ["", "?embed"]) {
      test(`a challenge's goal and control are seen with the stage ${query}`, async ({ fresh: lab, page }) => {
        await openChallenge(lab, query);
        expect(await shareOfStage(lab)).toBeGreaterThanOrEqual(0.5);
        await expect(page.locator(".challenge")).toBeInViewport({ ratio: 1 });
        await expect(page.getByRole("slider", { name: /across/i })).toBeInViewport({ ratio: 1 });
      });
    }
  });
}

for (const [name, options] of WINDOWS.slice(0, 2)) {
  test.describe(`projected from ${name}`, () => {
    test.use(options);
    test("the stage has 70% of the window, also with a goal and its control", async ({ fresh: lab, page }) => {
      await lab.arrive();
      await lab.command("Projector");
      expect(await shareOfStage(lab)).toBeGreaterThanOrEqual(0.7);
      await openChallenge(lab, "");
      await page.locator(".challenge").waitFor();
      await expect(page.locator("html")).toHaveCSS("font-size", "20px");
      expect(await shareOfStage(lab)).toBeGreaterThanOrEqual(0.7);
      await expect(page.locator(".challenge")).toBeInViewport({ ratio: 1 });
      await expect(page.getByRole("slider", { name: /across/i })).toBeInViewport({ ratio: 1 });
    });
  });
}
