import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { addressOf } from "./addresses.ts";
import { buildSite } from "./site.ts";

describe("the project's own manual", () => {
  const sources = new Set();
  const site = buildSite((source) => (sources.add(source), readFileSync(source)));
  const pages = [...site].filter(([address]) => address.endsWith(".html"));

  test("has every page and picture under docs, each at an address of its own", () => {
    const files = ["docs", "docs/pictures"].flatMap((folder) =>
      readdirSync(folder).flatMap((name) => (name.includes(".") ? `${folder}/${name}` : [])),
    );
    expect([...sources]).toEqual(expect.arrayContaining(files));
    expect(new Set([...sources].map(addressOf)).size).toBe(sources.size);
  });

  test("leads only to files and anchors that it has, by relative addresses", () => {
    for (const [address, html] of pages) {
      for (const [, href] of html.matchAll(
        /(?:href|src)="(?!https:|\.\.\/(?:icon\.svg|bridge-lab-view\.js)?")([^"]*)"/g,
      )) {
        const [file, anchor] = href.split("#");
        expect(site.has(file || address), `${address}: ${href}`).toBe(true);
        if (anchor) expect(site.get(file || address).includes(` id="${anchor}"`), `${address}: ${href}`).toBe(true);
      }
    }
    for (const [, font] of site.get("manual.css").matchAll(/url\("?([^")]+)/g))
      expect([...site.keys()]).toContain(font);
  });

  test("has a search index whose entries lead to their sections", () => {
    const sections = JSON.parse(site.get("search-index.json"));
    expect(sections.find(({ address }) => address === "command-line.html#simulate").text).toContain("--first-particle");
    for (const { address } of sections) {
      const [file, anchor] = address.split("#");
      expect(site.get(file), address).toContain(` id="${anchor}"`);
    }
  });

  test("keeps table cells short", () => {
    const cells = pages.flatMap(([, html]) => [
      ...html
        .replace(/<annotation[^]*?<\/math>|<span class="katex-mathml">[^]*?<\/math>/g, "")
        .matchAll(/<td[^>]*>([^]*?)<\/td>/g),
    ]);
    const texts = cells.map(([, cell]) => cell.replace(/<[^>]*>/g, "").replace(/&[#\w]+;/g, "_"));
    expect(texts.length).toBeGreaterThan(100);
    expect(texts.filter((text) => text.length > 160)).toEqual([]);
  });

  test("leaves no TeX as text", () => {
    for (const [address, html] of pages) {
      const prose = html.replace(/<(annotation|code)\b[^]*?<\/\1>/g, "");
      expect(prose.match(/\\[a-z]{2,}|\$`|`\$/g), address).toBeNull();
    }
  });

  test("finds its pictures and pages in the npm package too", () => {
    // npm packs the first two without being told.
    const packed = ["README.md", "LICENSE", ...JSON.parse(readFileSync("package.json", "utf8")).files];
    expect([...sources].filter((source) => !packed.some((path) => `${source}/`.startsWith(`${path}/`)))).toEqual([]);
  });
});

describe("a page", () => {
  function siteWith(text) {
    const files = {
      "README.md": "# Home\n\n| For | Page |\n| - | - |\n| All | [A](docs/a.md) |",
      "docs/a.md": `# A\n\n${text}`,
      "src/model.ts": "export {};",
    };
    return buildSite((source) => (source in files ? Buffer.from(files[source]) : readFileSync(source)));
  }

  test("has GitHub's anchors, and takes along the files that it links to", () => {
    const site = siteWith(
      "## The `x` (y/z)\n\n## Same\n\n## Same\n\n[a](#the-x-yz) [b](a.md#same-1) [c](../src/model.ts)",
    );
    expect(site.get("a.html")).toMatch(/"a.html#the-x-yz">a<.*"a.html#same-1">b<.*"src-model.ts.txt">c</);
    expect(String(site.get("src-model.ts.txt"))).toBe("export {};");
  });

  test("typesets formulas, and leaves other dollar signs alone", () => {
    const html = siteWith("$5 and $6, `$x$`, $`a_1 + b_1`$.\n\n```math\nx^2\n```").get("a.html");
    expect(html).toContain("$5 and $6, <code>$x$</code>, ");
    expect([...html.matchAll(/x-tex">([^<]*)/g)].map(([, tex]) => tex)).toEqual(["a_1 + b_1", "x^2"]);
  });

  test.each([
    ["[a](missing.md)", /docs\/a.md links to docs\/missing.md/],
    ["[a](../README.md#away)", /docs\/a.md links to README.md: it has no heading #away/],
    ["![A picture](pictures/missing.webp)", /docs\/a.md: .*missing.webp/],
    ["![](pictures/overview.webp)", /with a description/],
    ["![A picture](https://lab.example/a.png)", /must be a file of the repository/],
    ["$`\\nonsense`$", /docs\/a.md: .*Undefined control sequence/],
    ["```math\n\\frac{1\n```", /docs\/a.md: KaTeX parse error/],
    ["Type <name> here", /Put <name> between backticks/],
  ])("is refused for %j", (text, message) => expect(() => siteWith(text)).toThrow(message));
});
