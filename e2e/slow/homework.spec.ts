import Papa from "papaparse";
import { classOfSixty, TASK } from "../../test/support/hand-ins.ts";
import { writtenJson } from "../../test/support/written.ts";
import { expect, Lab, linkTo, test } from "../lab.ts";

const rowOf = (page, name) => page.getByRole("row").filter({ has: page.getByText(name, { exact: true }) });

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

const paste = (page, text) =>
  page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);

test("a task with two goals, TeX and a written question is set, answered and marked", async ({
  lab: teacher,
  browser,
}) => {
  await teacher.click("Share");
  await teacher.click("Set a task");
  await teacher.type("Title", "Week 3");
  await teacher.type("Prompt", "Choose $\\beta_\\perp$. It costs $5 or $6.");
  await expect(teacher.page.locator(".preview .katex")).toHaveCount(1);
  await teacher.type("Question to answer in writing, if any", "Why?");
  await teacher.click("Add a goal");
  await teacher.type("Goal 2 value", 9);
  await teacher.click("Make the link");
  const { bytes } = await teacher.downloadBy(() => teacher.button("Save as a file").click());
  expect(JSON.parse(String(bytes))).toMatchObject({ version: 2, steps: [{ goals: [{ below: 0.55 }, { below: 9 }] }] });

  const student = new Lab(await (await browser.newContext()).newPage());
  await student.visit(await teacher.field("Link").inputValue());
  await expect(student.page.locator(".lesson .katex")).toHaveCount(1);
  await expect(
    student.page.getByText("It costs $5 or $6. You may change the guide points and the stiffness."),
  ).toBeVisible();
  await student.type("Your answer", "Because $x$ is <b>held</b>.");
  await student.click("Edit all");
  await student.type("Stiffness across", 60);
  await student.click("Hand in…");
  await expect(student.page.getByText("Still missing: your name.")).toBeVisible();
  await student.type("Your name", "Zoë");
  const link = await student.field("Link").inputValue();
  expect(student.errors).toEqual([]);
  await student.page.context().close();

  // On another day, from the list of problems.
  await teacher.visit();
  await teacher.click("Problems");
  await teacher.page.getByRole("button", { name: /Task: Week 3/ }).click();
  await teacher.page.getByRole("heading", { name: "Week 3" }).waitFor();
  await paste(teacher.page, `Here is mine: ${link}`);
  await expect(rowOf(teacher.page, "Zoë")).toContainText(
    /Passed0\.483.*8\.633.*2 of 2Because \$x\$ is <b>held<\/b>\.$/,
  );
});

test("sixty hand-ins, some damaged and one forged, are marked in one go", async ({ lab, page }) => {
  const files = classOfSixty();
  await lab.command("Mark hand-ins");
  await expect(page.getByText("First open the task that you set")).toBeVisible();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), lab.button("Open the task’s file").click()]);
  await chooser.setFiles({ name: "task.json", mimeType: "", buffer: Buffer.from(writtenJson(TASK)) });
  await lab.field("Paste links here").waitFor();
  await lab.click("Close");
  await drop(page, files);
  const summary = page.getByRole("dialog").getByRole("status");
  await expect(summary).toHaveText(
    "60 hand-ins: 48 passed, 6 did not pass, 2 changed something locked, 4 could not be read.",
  );
  await expect(rowOf(page, "Student 8")).toContainText(/Locked changed0\.702.*0 of 2Corridor.*differs from yours/);
  await expect(rowOf(page, "Student 32")).toContainText(/Unreadable.*cut off.*links\.txt, line 2/);
  await expect(page.getByText("<b>Zoë</b>")).toBeVisible();
  await drop(page, files);
  await lab.idle();
  await expect(summary).toContainText("60 hand-ins");

  const { name, bytes } = await lab.downloadBy(() => lab.button("Save as CSV").click());
  const rows = Papa.parse(String(bytes), { header: true, skipEmptyLines: true }).data;
  expect([name, rows.length, rows[9].name]).toEqual(["homework-1-marks.csv", 60, '\'=HYPERLINK("x")']);

  await lab.click("Student 8");
  await expect(page.getByText("Solution handed in by Student 8")).toBeVisible();
  await expect(page.locator(".challenge")).toContainText(
    /0\.702.*Not yet\. These settings are locked, but were changed: corridor/,
  );
  await lab.click("Previous hand-in");
  await expect(page.locator(".lesson")).toContainText(/Student 7.*It narrows the cloud\..*Goal met\./);
  await expect(lab.field("Stiffness across")).toHaveValue("43");
  await lab.click("All marks");
  await expect(rowOf(page, "Student 7")).toHaveAttribute("aria-current", "true");
});

test("the text of a version 1 lesson stays plain", async ({ fresh: lab, page }) => {
  const setup = { problem: "e1-baseline" };
  const steps = [{ text: "Pay $a$ or \\$b.", setup, hint: "Try $x$." }];
  await lab.arrive(linkTo({ setup, lesson: { ...TASK, version: 1, steps } }));
  await lab.click("Hint");
  await expect(page.locator(".lesson")).toContainText(/Pay \$a\$ or \\\$b\..*Try \$x\$\./);
  await expect(page.locator(".katex")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  test("a long task can be read and answered, and its steps and Learn are within reach", async ({
    fresh: lab,
    page,
  }) => {
    const [step] = TASK.steps;
    const steps = [{ ...step, text: "Keep the cloud near the midline. ".repeat(7), controls: ["simulation", "learn"] }];
    await lab.arrive(linkTo({ setup: step.setup, lesson: { ...TASK, steps } }));
    await lab.click("Read all");
    await expect(page.getByText("Why?")).toBeInViewport({ ratio: 1 });
    await lab.type("Your answer", "It pulls.");
    await lab.click("Controls");
    await lab.type("Steps", 77);
    await expect(page.getByRole("tab", { name: "Learn" })).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test("a saved task can be changed without typing it again", async ({ fresh: lab, page }) => {
  await lab.arrive(linkTo({ setup: TASK.steps[0].setup, lesson: TASK }));
  await lab.click("Share");
  await lab.click("Set a task");
  await lab.click("Begin from its text and goals");
  await lab.type("Title", "Changed");
  await lab.click("Make the link");
  const { bytes } = await lab.downloadBy(() => page.getByRole("button", { name: "Save as a file" }).click());
  const { text, goals, controls, writtenQuestion } = TASK.steps[0];
  expect(JSON.parse(String(bytes))).toMatchObject({
    title: "Changed",
    steps: [{ text, goals, controls, writtenQuestion }],
  });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true });

  test("a student who returns to the link can hand in while the notice is still there", async ({
    fresh: lab,
    page,
  }) => {
    const link = linkTo({ setup: TASK.steps[0].setup, lesson: TASK });
    const before = new Lab(await page.context().newPage());
    await before.arrive(link);
    await before.dragBy(before.handle("Guide point 3"), 0, -30);
    await before.savedNames();
    await before.page.close();
    await lab.arrive(link);
    await expect(page.getByText("Your saved attempt at this step was restored.")).toBeVisible();
    await page.getByRole("button", { name: /^Hand in/ }).tap();
    await expect(page.getByRole("dialog")).toBeVisible();
  });
});
