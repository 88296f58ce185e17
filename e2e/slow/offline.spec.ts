import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, Lab, test } from "../lab.ts";
import { build, staticHost } from "../static-host.ts";

test.use({ serviceWorkers: "allow" });

const stored = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const versionOn = async (page) => (await page.locator("script[type=module]").getAttribute("src")).split(".").at(-2);

/** A worker that the test runner is attached to never stops by itself, which would hold up the next one for ever. */
async function holdActiveWorker(page) {
  const session = await page.context().newCDPSession(page);
  const [[{ versions }]] = await Promise.all([
    once(session, "ServiceWorker.workerVersionUpdated"),
    session.send("ServiceWorker.enable"),
  ]);
  return () => session.send("ServiceWorker.stopWorker", { versionId: versions[0].versionId });
}

async function expectLazyPartsToLoad(lab) {
  await lab.click("About Stiffness β");
  await expect(lab.page.locator(".katex")).toBeVisible();
  await lab.tab("Metrics");
  expect(await lab.row("Guide cost")).toHaveLength(1);
  expect((await lab.problem()).name).toBe("Winding corridor");
  await lab.tab("Edit");
}

test("it runs under a sub-path, and offline after one visit, lazy parts included", async ({ fresh: lab, page }) => {
  const host = await staticHost();
  await lab.visit(host.address);
  await stored(page);
  host.files = null;
  await lab.visit(host.address);
  await expectLazyPartsToLoad(lab);
  await lab.click("Space-time");
  await expect(page.getByText("x →")).toBeVisible();
});

test("the manual is not stored with the lab, and its addresses never get the lab's page", async ({
  fresh: lab,
  page,
}) => {
  const host = await staticHost();
  await lab.visit(host.address);
  await stored(page);
  const kept = await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    return (await cache.keys()).map(({ url }) => url);
  });
  expect(kept).toContain(`${host.address}index.html`);
  expect(kept.filter((url) => url.includes("/manual/"))).toEqual([]);
  for (const path of ["manual/", "manual/index.html"]) {
    await page.goto(host.address + path);
    await expect(page).toHaveTitle("Overview · Bridge Lab manual");
  }
});

test("an update is whole or absent, and a tab that stays open keeps its version", async ({
  fresh: lab,
  page,
  context,
}) => {
  const host = await staticHost();
  await lab.visit(host.address);
  await stored(page);
  const staying = new Lab(await context.newPage());
  await staying.visit(host.address);
  const retireFirstWorker = await holdActiveWorker(page);

  // An upload that has not finished.
  const second = build("second");
  host.files = new Map([...second].filter(([path]) => !path.includes("MetricsPanel")));
  await lab.reload();
  await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.getRegistration()).update();
    while (installing?.state === "installing") await new Promise((resolve) => setTimeout(resolve, 50));
  });
  host.files = null;
  await lab.reload();
  expect(await versionOn(page)).toBe("first");
  await expectLazyPartsToLoad(lab);

  host.files = second;
  await lab.reload();
  await page.evaluate(async () => (await navigator.serviceWorker.getRegistration()).update());
  await expect(page.getByText("A new version of Bridge Lab is ready.")).toBeVisible();
  host.files = null;
  await retireFirstWorker();
  await Promise.all([page.waitForEvent("load"), lab.button("Reload now").click()]);
  await lab.ready();
  expect([await versionOn(page), await versionOn(staying.page)]).toEqual(["second", "first"]);
  for (const tab of [lab, staying]) await expectLazyPartsToLoad(tab);

  await Promise.all([staying.page.close(), page.close()]);
  const later = new Lab(await context.newPage());
  await later.visit(host.address);
  await expect.poll(() => later.page.evaluate(async () => (await caches.keys()).length)).toBe(1);
});

test("the stored page gets the file that is served now, and never an earlier one", async ({
  fresh: lab,
  page,
  context,
}) => {
  const serve = async (name, port) => {
    const args = ["open", `test/vectors/${name}.problem.json`, "--port", port];
    const child = spawn(process.execPath, ["dist/node/cli.js", ...args]);
    const address = new URL(/http:\S+/.exec(String(await once(child.stdout, "data")))[0]);
    return { address, stop: () => (child.kill(), once(child, "close")) };
  };
  const nameIn = (name) => JSON.parse(readFileSync(`test/vectors/${name}.problem.json`, "utf8")).name;
  const first = await serve("stiff", "0");
  await lab
    .visit(first.address.href)
    .then(() => stored(page))
    .finally(first.stop);
  const second = await serve("free-line", first.address.port);
  await lab.reload().finally(second.stop);
  await expect(lab.field("Problem name")).toHaveValue(nameIn("free-line"));

  const offline = new Lab(await context.newPage());
  await offline.visit(first.address.href);
  await expect(offline.field("Problem name")).toHaveValue("Winding corridor");
});
