/** The whole manual: the README, and every page, picture and file that its links lead to. */

import { encodeProblem } from "../../src/problem/decode.ts";
import { problemNamed } from "../../src/problem/presets/named.ts";
import { addressOf, HOME, isPage } from "./addresses.ts";
import { menuOf } from "./contents.ts";
import { layOut } from "./layout.ts";
import { renderPage, type Page, type Read } from "./page.ts";
import { SEARCH_PAGE, sectionsOf } from "./search.ts";
import { styleFiles } from "./style.ts";

/** Each file's contents, by its address within the manual. */
export type Site = Map<string, string | Buffer>;

/** Throws if a link, an anchor, a picture or a formula is broken, so that no such manual is published. */
export function buildSite(read: Read): Site {
  const menu = menuOf(String(read(HOME)));
  const site: Site = new Map(styleFiles());
  const pages = new Map([[HOME, renderPage(HOME, read)]]);

  const pageAt = (source: string): Page => {
    const page = pages.get(source) ?? renderPage(source, read);
    pages.set(source, page);
    return page;
  };

  // The loop also visits the pages that it adds.
  for (const page of pages.values()) {
    site.set(addressOf(page.source), layOut(page, menu));
    for (const name of page.presets) site.set(`${name}.json`, JSON.stringify(encodeProblem(problemNamed(name))));
    for (const { source, anchor } of page.links) {
      try {
        if (!isPage(source)) site.set(addressOf(source), read(source));
        else if (!pageAt(source).headings.some(({ id }) => !anchor || id === anchor))
          throw new Error(`it has no heading #${anchor}.`);
      } catch (cause) {
        throw new Error(`${page.source} links to ${source}: ${(cause as Error).message}`, { cause });
      }
    }
  }
  const sections = [...pages.values()].flatMap((page) => sectionsOf(page, String(read(page.source))));
  site.set("search-index.json", JSON.stringify(sections));
  return site.set(addressOf(SEARCH_PAGE.source), layOut(SEARCH_PAGE, menu));
}
