import { expect, Lab, test, vector } from "../lab.ts";

async function linkFrom(lab) {
  await lab.idle();
  return lab.field("Link").inputValue();
}

async function inFreshBrowser(browser, address) {
  const lab = new Lab(await (await browser.newContext()).newPage());
  await lab.visit(address);
  return lab;
}

test("a task goes from teacher to student and back, and its text stays text", async ({ lab: teacher, browser }) => {
  const prompt = '<img src=x onerror="document.title=1">Follow the corridor.';
  await teacher.click("Share");
  await teacher.button("Set a task").click();
  await teacher.type("Prompt", prompt);
  await teacher.page.getByRole("dialog").getByRole("checkbox", { name: "Guide points" }).uncheck();
  await teacher.click("Make the link");

  const student = await inFreshBrowser(browser, await linkFrom(teacher));
  await expect(student.page.getByText(prompt)).toBeVisible();
  await expect(student.page.getByText("Not yet.")).toBeVisible();
  await student.dragBy(student.handle("Guide point 3"), 0, 60);
  await expect(student.button("Undo")).toBeDisabled();
  await student.click("Edit all");
  await student.type("Stiffness across", 60);
  await student.click("Hand in…");
  await student.type("Your name", "<b>Student</b>");

  const marker = await inFreshBrowser(browser, await linkFrom(student));
  await expect(marker.page.getByText("Solution handed in by <b>Student</b>")).toBeVisible();
  await expect(marker.page.locator(".challenge")).toContainText(
    /Corridor loss below\s0\.55.*0\.483.*Goal met, in the student's own copy/,
  );
  await expect(marker.page.getByText("which they could have changed")).toBeVisible();
  await marker.type("Stiffness across", 3);
  await expect(marker.page.getByText("and changed by you since")).toBeVisible();
  await marker.click("Show the solution again");
  await expect(marker.page.getByText("Goal met")).toBeVisible();
  await teacher.page.keyboard.press("Escape");
  await expect(teacher.page.getByRole("dialog")).toHaveCount(0);
  expect([...student.errors, ...marker.errors, await student.page.title()]).toEqual(["Bridge Lab"]);
  for (const { page } of [student, marker]) await page.context().close();
});

test("a link holds the whole state, never replaces saved work, and says when it is cut off or too long", async ({
  lab,
  page,
}) => {
  await lab.layer("Trails");
  await lab.click("Zoom in");
  await lab.type("Time t", 0.3);
  const scales = await lab.scales();
  const shared = await lab.exportText();
  await lab.click("Share");
  const link = await linkFrom(lab);
  await expect(page.getByRole("img", { name: "The link as a QR code" })).toBeVisible();
  await lab.click("Close");
  await lab.preset("Swirl");
  await lab.type("Noise κ", 3);
  const own = await lab.exportText();

  await page.goto("about:blank");
  await lab.visit(link);
  expect([
    await lab.exportText(),
    await lab.scales(),
    await lab.field("Time t").inputValue(),
    await lab.stage.locator(".trail").count(),
  ]).toEqual([shared, scales, "0.3", 16]);
  await lab.type("Noise κ", 2);
  const edited = await lab.exportText();
  await page.goto("about:blank");
  await lab.visit(link.slice(0, -40));
  await expect(lab.alert()).toContainText("The link is cut off");
  expect(await lab.exportText()).toBe(edited);
  await lab.openSaved("Swirl");
  expect(await lab.exportText()).toBe(own);

  await lab.openProblem(await vector("e2-baseline"));
  await lab.click("Share");
  await expect(page.getByText("too long for many chat and mail programs")).toBeVisible();
  await lab.visit(link.replace("#", "?embed#"));
  await expect(lab.button("Export")).toHaveCount(0);
  await expect(page.getByRole("link", { name: "Open in Bridge Lab" })).toBeVisible();
});

test("the address is written once an edit has settled, not during it", async ({ lab, page }) => {
  await page.evaluate(() => {
    const write = history.replaceState.bind(history);
    window.writes = 0;
    history.replaceState = (...parts) => (window.writes++, write(...parts));
  });
  const { x, y } = await lab.centreOf(lab.handle("Guide point 3"));
  await lab.stroke(
    Array.from({ length: 12 }, (_, i) => ({ x: x + 5 * i, y })),
    false,
  );
  expect(await page.evaluate(() => window.writes)).toBe(0);
  const before = page.url();
  await page.mouse.up();
  await expect(page).not.toHaveURL(before);
  expect(await page.evaluate(() => window.writes)).toBe(1);
});

test("a task's goal cannot be typed over a late suggestion, and no dialog acts on an invalid number", async ({
  lab,
  page,
}) => {
  const expectRefusal = async (field, button) => {
    await lab.type(field, "0.5.6");
    await lab.button(button).click();
    await expect(lab.field(field)).toBeFocused();
    await expect(lab.button(button)).toBeVisible();
  };
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/analysis.worker-*.js", (route) => held.then(() => route.continue()));
  await lab.click("Share");
  await lab.button("Set a task").click();
  await expect(lab.field("Goal value")).toBeDisabled();
  release();
  await lab.type("Prompt", "Stay inside");
  await expect(lab.field("Goal value")).toHaveValue("0.55");
  await expectRefusal("Goal value", "Make the link");
  await lab.click("Close");

  await lab.choose("More ways to save", "Paths");
  await expectRefusal("Points per time", "Download");
  await lab.click("Close");
  await lab.pickFromGallery("H1 generator");
  await expectRefusal("Dimension d", "Open with 8 endings");
});
