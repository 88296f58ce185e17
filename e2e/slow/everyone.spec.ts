import { forged, linkOf } from "../../test/support/hand-ins.ts";
import { accessibilityFindings } from "../axe.ts";
import { expect, test } from "../lab.ts";

const close = (lab) => lab.click("Close");
const SCREENS = {
  stage: (lab) => lab.clickAt([1.5, 0]),
  learn: (lab) => lab.tab("Learn"),
  "trust and filmstrip": async (lab) => (await lab.tab("Accuracy"), lab.click("Filmstrip")),
  "figures and space-time": async (lab) => (await lab.tab("Metrics"), lab.click("Space-time")),
  share: async (lab) => (await lab.click("Stage"), lab.click("Share")),
  task: (lab) => lab.click("Set a task"),
  import: async (lab) => (
    await close(lab),
    await lab.open("1,2.5\n2,1\n3,4\n0,1\n5,5", "points.csv"),
    lab.page.getByText("The fit has").waitFor()
  ),
  gallery: async (lab) => (await close(lab), await lab.click("Presets"), lab.page.locator(".cards").first().waitFor()),
  commands: async (lab) => (
    await close(lab),
    await lab.click("Search commands"),
    lab.page.getByRole("listbox").waitFor()
  ),
  figure: async (lab) => (
    await lab.page.keyboard.press("Escape"),
    await lab.command("Figure of the stage"),
    lab.button("Save SVG").waitFor()
  ),
  problems: async (lab) => (await close(lab), await lab.type("Problem name", "Mine"), lab.click("Problems")),
  course: async (lab) => (await close(lab), lab.click("Lessons")),
  notation: (lab) => lab.click("Notation: ours and that of diffusion courses"),
  lesson: async (lab) => {
    await close(lab);
    await lab.click("Lessons");
    await lab.page.getByRole("button", { name: /Releasing branches/ }).click();
    for (let presses = 0; presses < 3; presses++) await lab.page.keyboard.press("PageDown");
  },
  "hand-in": (lab) => lab.click("Hand in…"),
  marks: async (lab) => {
    await close(lab);
    await lab.command("Mark hand-ins");
    await lab.field("Paste links here").fill(`${linkOf(forged("F"))} ${linkOf(forged("G")).slice(0, -9)}`);
    await lab.page.getByRole("region", { name: "Marks" }).waitFor();
  },
  help: async (lab) => (await close(lab), lab.command("Keyboard shortcuts")),
  data: async (lab) => (await close(lab), lab.choose("More ways to save", "Paths")),
};

test("axe finds nothing on any screen, in either theme", async ({ lab }) => {
  const findings = {};
  for (const [screen, show] of Object.entries(SCREENS)) {
    await show(lab);
    findings[screen] = await accessibilityFindings(lab);
  }
  expect(Object.entries(findings).filter(([, found]) => found.length > 0)).toEqual([]);
});

test("the keyboard alone reaches a handle, moves it, hears of it, and exports", async ({ lab, page }) => {
  const tabTo = async (locator, key) => {
    for (
      let presses = 0;
      presses < 60 && !(await locator.evaluate((element) => element === document.activeElement));
      presses++
    )
      await page.keyboard.press(key);
    await expect(locator).toBeFocused();
  };
  await tabTo(lab.handle("Guide point 1"), "Tab");
  await expect(lab.handle("Guide point 1").locator(".reach")).not.toHaveCSS("stroke", "none");
  await page.keyboard.press("Shift+ArrowUp");
  await expect(page.locator("#announcer")).toHaveText(await lab.handle("Guide point 1").getAttribute("aria-label"));
  await expect(page.locator("#announcer")).not.toHaveText("Guide point 1, at 0.15, 0.03");
  await expect(page.getByRole("group", { name: "Stage", exact: true })).toHaveAccessibleDescription(
    /cloud at time 0\.50.*Commitment 0\.10/,
  );
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.locator("dialog")).toHaveCount(0);
  await page.keyboard.press("p");
  await expect(page.locator("html")).toHaveCSS("font-size", "20px");
  await page.keyboard.press("p");
  await tabTo(lab.button("Export"), "Shift+Tab");
  expect(
    JSON.parse((await lab.downloadBy(() => page.keyboard.press("Enter"))).bytes).protocol.intervals[0].nu[1],
  ).toBeGreaterThan(0.1);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  test("nothing overflows, handles fit a finger, and a tap selects", async ({ lab, page }) => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect((await lab.handle("Ending b").locator(".reach").boundingBox()).width).toBeGreaterThanOrEqual(44);
    await lab.handle("Ending b").tap();
    await expect(lab.field("Mean y")).toHaveValue("−0.5");
  });
});

test("over plain http, with no WebGPU, service worker or clipboard, it still runs and shares", async ({
  fresh: lab,
  page,
  baseURL,
}) => {
  await lab.visit(baseURL.replace("127.0.0.1", "classroom.test"));
  expect(
    await page.evaluate(() => [
      isSecureContext,
      "gpu" in navigator,
      "serviceWorker" in navigator,
      "clipboard" in navigator,
    ]),
  ).toEqual([false, false, false, false]);
  await expect(page.getByRole("status")).toHaveText("Running on CPU. WebGPU needs https or localhost.");
  expect((await lab.cloud()).ink).toBeGreaterThan(5000);
  await lab.click("Share");
  await lab.click("Copy");
  await expect(lab.button("Copied")).toBeVisible();
});
