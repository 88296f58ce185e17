import { expect, NEWCOMER, test } from "../lab.ts";

test.use(NEWCOMER);

test("the lab's menu, commands and help lead to the manual, and the manual leads back", async ({
  fresh: lab,
  page,
}) => {
  await lab.arrive();
  const opened = async (action) => {
    const [manual] = await Promise.all([page.context().waitForEvent("page"), action()]);
    await expect(manual).toHaveTitle("Overview · Bridge Lab manual");
    return manual;
  };
  await (await opened(() => lab.choose("More", "Manual"))).close();
  await (await opened(() => lab.command("tutorial"))).close();
  await page.keyboard.press("?");
  const manual = await opened(() => page.getByRole("link", { name: "manual" }).click());

  await manual.getByRole("link", { name: "Shape a diffusion by hand" }).click();
  await expect(manual.getByRole("heading", { level: 1 })).toHaveText("Tutorial");
  await manual.getByRole("link", { name: "Open the lab" }).click();
  await expect(manual.getByRole("textbox", { name: "Problem name" })).toHaveValue("Winding corridor");
});
