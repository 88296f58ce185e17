import { readFile } from "node:fs/promises";
import { expect, test } from "../lab.ts";

const store = (page, text) =>
  page.addInitScript(
    (saved) => localStorage.getItem("bridge-lab/work") ?? localStorage.setItem("bridge-lab/work", saved),
    text,
  );

test("work, and the pinned protocol, are there after a reload", async ({ lab, page }) => {
  await lab.click("Pin as A");
  await lab.dragBy(lab.handle("Guide point 7"), 20, 60);
  const text = await lab.exportText();
  await lab.visit();
  expect(await lab.exportText()).toBe(text);
  await expect(page.locator('[data-slot="pinned"]')).toBeVisible();
});

test("saved work and progress of version 1 open whole", async ({ fresh: lab, page }) => {
  const progress = await readFile("test/fixtures/progress-v1.json", "utf8");
  await page.addInitScript((text) => localStorage.setItem("bridge-lab/progress", text), progress);
  await store(page, await readFile("test/fixtures/saved-work-v1.json", "utf8"));
  await lab.visit();
  expect(await lab.exportText()).toBe(await readFile("test/fixtures/problem-v1.json", "utf8"));
  await lab.click("Lessons");
  await expect(page.getByRole("button", { name: /Brownian.*done/ })).toBeVisible();
  await page.getByRole("button", { name: /Guides change/ }).click();
  await expect(page.getByText("step 2 of 3")).toBeVisible();
});

test("damaged work is reported, kept and offered, and the lab still runs", async ({ fresh: lab, page }) => {
  const damaged = '{"version": 1, "problem": {"format": "bridge-lab", "vers';
  await store(page, damaged);
  await lab.visit();
  await expect(lab.alert()).toContainText(/saved work could not be read.*cut off/);
  await lab.type("Noise κ", 2);
  expect(String((await lab.downloadBy(() => lab.button("Download it as it is").click())).bytes)).toBe(damaged);
  await lab.visit();
  expect(await page.evaluate(() => localStorage.getItem("bridge-lab/work-damaged"))).toBe(damaged);
  await expect(lab.field("Noise κ")).toHaveValue("2");
});

test("full storage is reported, and saving resumes when there is room", async ({ lab, page }) => {
  await page.evaluate(() => {
    for (let size = 2 ** 22, n = 0; size >= 1;) {
      try {
        localStorage.setItem(`filler ${n++}`, "x".repeat(size));
      } catch {
        size = Math.floor(size / 2);
      }
    }
  });
  await lab.type("Noise κ", 2);
  await expect(lab.alert()).toContainText("storage is full. Export the problem");
  await page.evaluate(() => localStorage.clear());
  await lab.type("Noise κ", 3);
  await expect(lab.alert()).toHaveCount(0);
});

test("forbidden storage is reported, and the lab still runs", async ({ fresh: lab, page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new DOMException("Denied", "SecurityError");
      },
    }),
  );
  await lab.visit();
  await expect(lab.alert()).toContainText("not being saved");
  expect((await lab.cloud()).ink).toBeGreaterThan(1000);
});

test("after a reload, neither protocol A nor work that a preset replaced is out of reach", async ({ lab, page }) => {
  await lab.type("Noise κ", 2);
  const first = await lab.exportText();
  await lab.click("Pin as A");
  await lab.type("Noise κ", 3);
  const second = await lab.exportText();
  await lab.preset("Swirl");
  await lab.tab("Figures");
  await expect(page.getByText("A and B also differ in their")).toBeVisible();
  await lab.visit("./?again");
  await lab.preset("Free bridge");
  await lab.preset("Your earlier work");
  await expect.poll(lab.exportText).toBe(second);
  await lab.click("Unpin A");
  await lab.click("Pin it again");
  for (const name of ["Swap A and B", "Undo", "Redo", "Undo"]) await lab.click(name);
  await lab.preset("On a line");
  await lab.click("Undo");
  expect(await lab.exportText()).toBe(second);
  await lab.click("Swap A and B");
  expect(await lab.exportText()).toBe(first);
});
