import { normalVector } from "../../src/math/sampling/noise.ts";
import { expect, expectNear, test } from "../lab.ts";

/** Sixty points around (3 n, 0) under the nth label. */
const tableOf = (name, labels, first = 0) =>
  [
    `${name},length,width`,
    ...labels.flatMap((label, n) =>
      Array.from({ length: 60 }, (_, i) => {
        const [a, b] = normalVector(n, i, 0, 2);
        return [label, 3 * (first + n) + 0.3 * a, 0.3 * b].join();
      }),
    ),
  ].join("\n");

const expectCloudAt = async (lab, x) =>
  expectNear((await lab.centreOf(lab.stage.locator(".snapshot.present"))).x, (await lab.pixelOf([x, 0])).x, 25);

test("days 2 to 10 stay the user's days on the timeline, in a waypoint and in a grade", async ({ lab, page }) => {
  const dialog = page.getByRole("dialog");
  await lab.open(tableOf("day", [2, 4, 6, 8, 10]), "days.csv");
  await dialog.getByLabel("Held-out time").selectOption({ label: "6" });
  await dialog.getByRole("checkbox", { name: /^8 / }).uncheck();
  await expect(dialog).toContainText("The snapshot at 8, with 60 points, was left out");
  await lab.click("Import");
  await lab.type("Time t", 6);
  await expectCloudAt(lab, 6);

  await lab.open(tableOf("day", [8], 3).replace(/^[^,]*,/gm, ""), "day8.csv");
  await lab.click("Waypoint");
  await expect(lab.field("Time of the waypoint")).toHaveValue("8");
  await lab.click("Import");
  expect((await lab.problem()).waypoints.map(({ time }) => time)).toEqual([2, 6]);

  await lab.open(tableOf("day", [4], 1), "mine.csv");
  await lab.click("Grade");
  await lab.click("Grade against this problem");
  await expect(page.getByRole("tabpanel")).toContainText(/Not checked: the pairing.*day 4.*within sampling noise/s);
});

test("dates are asked about if they have two readings, and then shown and typed as dates", async ({ lab }) => {
  await lab.open(tableOf("date", ["02/03/2024", "05/03/2024", "11/03/2024"]), "dates.csv");
  await lab.click("2 March 2024");
  await lab.click("Import");
  await lab.type("Time t", "2024-03-05");
  await expectCloudAt(lab, 3);
  await lab.reload();
  expect(await lab.problem()).toMatchObject({ version: 3, dataUnits: { time: { date: "2024-03-02" } } });
});
