import { readdirSync } from "node:fs";
import { createServer } from "vite";
import { accessibilityFindings } from "../axe.ts";
import { expect, test } from "../lab.ts";
import { staticHost } from "../static-host.ts";

const PAGES = readdirSync("dist/lab/manual").filter((name) => name.endsWith(".html"));
const PHONE = { width: 360, height: 740 };

test("under a sub-path, every page loads whole from its own host, and fits a phone", async ({ page }) => {
  const { address } = await staticHost();
  const strays = [];
  // A request for another host is noted, and never sent.
  await page.route(
    (url) => !url.href.startsWith(address),
    (route) => (strays.push(route.request().url()), route.abort()),
  );
  page.on("response", (response) => response.ok() || strays.push(response.url()));
  await page.setViewportSize(PHONE);
  for (const name of PAGES) {
    await page.goto(`${address}manual/${name}`);
    const width = await page.evaluate(() => document.fonts.ready.then(() => document.documentElement.scrollWidth));
    expect(width, name).toBe(PHONE.width);
  }
  expect(strays).toEqual([]);

  await page.getByRole("link", { name: "Pages", exact: true }).click();
  await expect(page.getByRole("navigation", { name: "All pages" }).getByText("Overview")).toBeInViewport();
});

// Between them, these have every kind of block.
for (const name of ["index", "tutorial", "mathematics", "architecture"]) {
  test(`axe finds nothing on the page ${name}`, async ({ fresh: lab, page }) => {
    if (name === "tutorial") await page.setViewportSize(PHONE);
    await page.goto(`manual/${name}.html`);
    expect(await accessibilityFindings(lab)).toEqual([]);
  });
}

test("the search leads from any page to a section, and shows a query as text", async ({ fresh: lab, page }) => {
  await page.goto("manual/tutorial.html");
  const field = page.getByRole("searchbox", { name: "Search the manual" });
  await field.fill("schrodinger bridge");
  await field.press("Enter");
  await expect(page.locator(".results a").first()).toContainText("Schrödinger bridge");
  expect(await accessibilityFindings(lab)).toEqual([]);

  await field.fill("<img src=x> (");
  await expect(page.getByRole("status")).toContainText("No section matches");
  for (const query of ["chance-constrained", "chance constraints"]) {
    await field.fill(query);
    await expect(page.locator(".results li", { hasText: "Glossary" })).toContainText(
      /Risk · The share of paths.*chance constraint$/,
    );
  }
  await field.fill("slurm");
  await page.getByRole("link", { name: "Command line › Threads and machines" }).click();
  await expect(page.getByRole("heading", { name: "Threads and machines" })).toBeInViewport();
});

test("a live picture of the manual is drawn, and has handles", async ({ page }) => {
  await page.goto("manual/momentum.html");
  await expect(page.locator("bridge-lab-view .canvas-host")).toHaveAttribute("data-time", "0.5");
  await expect(page.getByRole("button", { name: /^Guide point 3/ })).toBeVisible();
});

test("a link lands on its heading, clear of the header", async ({ page }) => {
  await page.goto("manual/learning.html");
  await page.locator('main a[href="mathematics.html#metrics"]').first().click();
  const heading = page.getByRole("heading", { name: "Metrics", exact: true });
  await expect(heading).toBeInViewport();
  const header = await page.getByRole("banner").boundingBox();
  const { y } = await heading.boundingBox();
  expect(y).toBeGreaterThanOrEqual(header.height);
});

test("the manual follows the system's theme, until one is chosen in the lab", async ({ fresh: lab, page }) => {
  const expectBackground = async (colour) => {
    await page.goto("manual/");
    await expect(page.locator("body")).toHaveCSS("background-color", colour);
  };
  await page.emulateMedia({ colorScheme: "dark" });
  await expectBackground("rgb(16, 19, 26)");
  await lab.arrive();
  await lab.choose("More", "Light theme");
  await expectBackground("rgb(255, 255, 255)");
});

test("the development server has the manual too", async ({ page }) => {
  const server = await createServer({
    server: { host: "127.0.0.1", port: 0 },
    optimizeDeps: { noDiscovery: true },
    logLevel: "error",
  });
  try {
    await server.listen();
    await page.goto(`${server.resolvedUrls.local[0]}manual/index.html`);
    await expect(page).toHaveTitle("Overview · Bridge Lab manual");
    await expect(page.locator(".picture img")).not.toHaveJSProperty("naturalWidth", 0);
  } finally {
    await server.close();
  }
});
