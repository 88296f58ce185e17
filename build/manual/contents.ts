/** The manual's menu. It is read from the README's table of pages, so that there is one list to keep. */

import { lexer, type Token, type Tokens } from "marked";

export interface MenuEntry {
  /** Set on the first page of each group. */
  readonly group: string;
  readonly title: string;
  readonly source: string;
}

const isPageTable = (token: Token): token is Tokens.Table => token.type === "table" && token.header[1]?.text === "Page";

export function menuOf(readme: string): MenuEntry[] {
  const table = lexer(readme).find(isPageTable);
  if (!table) throw new Error('README.md needs a table of pages, whose second column is headed "Page".');
  return table.rows.map(([group, page]) => {
    const { text, href } = page.tokens[0] as Tokens.Link;
    return { group: group.text, title: text, source: href };
  });
}
