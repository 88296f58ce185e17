import { expect, Lab, test, vector } from "../lab.ts";

const act = (lab, name, action) => lab.saved(name).getByRole("button", { name: action }).click();

test("three variants are kept through a file, a preset and a reload, and one can stand beside another", async ({
  lab,
  page,
}) => {
  await lab.type("Problem name", "<b>Base</b>");
  await lab.click("Pin as A");
  await lab.click("Problems");
  for (const name of ["Soft", "Loud"]) {
    await act(lab, "<b>Base</b>", "Duplicate");
    await act(lab, "<b>Base</b> copy", "Rename");
    await page.keyboard.type(`${name}\n`);
    await expect(lab.saved(name).getByRole("button", { name: "Rename" })).toBeFocused();
  }
  await act(lab, "Soft", "Rename");
  await page.keyboard.type("Mistake");
  await page.keyboard.press("Escape");
  await lab.click("Close");
  await lab.openSaved("Loud");
  await lab.type("Noise κ", 3);
  const loud = await lab.exportText();

  const file = await vector("stiff");
  await lab.openProblem(file);
  await expect(lab.button("Unpin A")).toHaveCount(0);
  await lab.reload();
  await expect(lab.field("Problem name")).toHaveValue(file.name);
  expect(await lab.savedNames()).toEqual(["Loud", "Soft", "<b>Base</b>"]);

  await lab.openSaved("Soft");
  await lab.click("Problems");
  await act(lab, "Loud", "Compare");
  await lab.click("Swap A and B");
  expect(await lab.exportText()).toBe(loud);
});

test("a new problem has the chosen dimension, and a deletion can be undone", async ({ lab, page }) => {
  await lab.click("Problems");
  await lab.type("Dimension", 65);
  await lab.click("New");
  await expect(page.getByText("Dimension must be at most 64")).toBeVisible();
  await lab.type("Dimension", 5);
  await lab.click("New");
  expect((await lab.problem()).source.position).toHaveLength(5);

  await lab.click("Problems");
  await expect(lab.saved("New problem")).toContainText("5-D");
  await act(lab, "New problem", "Delete");
  await expect(page.getByText("Problems that you edit are kept here.")).toBeVisible();
  await expect(lab.field("Problem name")).toHaveValue("Winding corridor");
  await expect(page.getByRole("dialog").getByRole("button", { name: "Undo" })).toBeFocused();
  await page.keyboard.press("Enter");
  await lab.saved("New problem").waitFor();
  await lab.reload();
  expect(await lab.savedNames()).toEqual(["New problem"]);
});

test("all problems move to another browser in one file", async ({ lab, browser }) => {
  await lab.type("Noise κ", 2);
  await lab.preset("Swirl");
  await lab.type("Noise κ", 3);
  const swirl = await lab.exportText();
  await lab.click("Problems");
  const { name, bytes } = await lab.downloadBy(() => lab.button("Export all").click());

  const other = new Lab(await browser.newPage());
  await other.visit(lab.page.url().split("#")[0]);
  await other.open(bytes, name);
  await expect(other.page.getByRole("dialog")).toContainText("Added 2 problems");
  await other.click("Close");
  await other.openSaved("Swirl");
  expect(await other.exportText()).toBe(swirl);
  await other.page.close();
});
