/** The manual's style sheet, its fonts and the script of its search. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const fileOf = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

export function styleFiles(): [address: string, contents: string | Buffer][] {
  // Every browser that can run the lab reads WOFF2, so KaTeX's older formats are left out.
  const formulas = String(fileOf("katex/dist/katex.min.css")).replace(/,url\([^)]*\) format\("(woff|truetype)"\)/g, "");
  const sheet = formulas + String(fileOf("./manual.css"));
  const fonts = [...sheet.matchAll(/fonts\/([\w-]+\.woff2)/g)].map(([address, name]): [string, Buffer] => [
    address,
    fileOf(name.startsWith("KaTeX") ? `katex/dist/fonts/${name}` : `@fontsource-variable/inter/files/${name}`),
  ]);
  return [["manual.css", sheet], ["search.js", fileOf("./search-script.js")], ...fonts];
}
