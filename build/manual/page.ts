/**
 * Turns one Markdown file into HTML. Anchors and formulas follow GitHub's rules, so that a page also works on GitHub.
 */

import GithubSlugger from "github-slugger";
import { imageMeta } from "image-meta";
import { Marked, Renderer, type TokenizerAndRendererExtension } from "marked";
import { addressOf, resolveLink, type Link } from "./addresses.ts";
import { fencedBlock, scrolling, typeset } from "./blocks.ts";
import { escapeHtml } from "./html.ts";
import { PICTURE_SCALE } from "./picture-scale.ts";

export type Read = (source: string) => Buffer;

export interface Heading {
  readonly depth: number;
  readonly id: string;
  readonly text: string;
}

export interface Page {
  readonly source: string;
  readonly headings: readonly Heading[];
  /** The page's links to other pages, pictures and files of the repository. */
  readonly links: readonly Link[];
  /** The presets that it shows as live pictures. */
  readonly presets: readonly string[];
  readonly html: string;
}

/** TeX between $` and `$. Between bare dollar signs, GitHub and Prettier would take its \ and _ for Markdown. */
const inlineFormula: TokenizerAndRendererExtension = {
  name: "formula",
  level: "inline",
  start: (text) => text.indexOf("$`"),
  tokenizer(text) {
    const match = /^\$`([^`]+)`\$([,.:;]?)/.exec(text);
    return match ? { type: "formula", raw: match[0], text: match[1], mark: match[2] } : undefined;
  },
  // A browser would break the line before the punctuation mark.
  renderer: ({ text, mark }) => `<span class="inline-formula">${typeset(text, false)}${mark}</span>`,
};

export function renderPage(source: string, read: Read): Page {
  const slugger = new GithubSlugger();
  const headings: Heading[] = [];
  const links: Link[] = [];

  const presets: string[] = [];

  const follow = (href: string): string => {
    const link = resolveLink(source, href);
    if (!link) return escapeHtml(href);
    links.push(link);
    return escapeHtml(addressOf(link.source) + (link.anchor ? `#${link.anchor}` : ""));
  };

  const markdown = new Marked({
    extensions: [inlineFormula],
    renderer: {
      heading({ tokens, depth }) {
        const text = this.parser.parseInline(tokens, this.parser.textRenderer);
        const id = slugger.slug(text);
        headings.push({ depth, id, text });
        return `<h${depth} id="${id}"><a href="#${id}">${this.parser.parseInline(tokens)}</a></h${depth}>\n`;
      },
      link({ href, tokens }) {
        return `<a href="${follow(href)}">${this.parser.parseInline(tokens)}</a>`;
      },
      // A picture whose title names a preset is live. The picture itself shows on GitHub, and without scripts.
      image({ href, text, title }) {
        const link = resolveLink(source, href);
        if (!link || !text)
          throw new Error(`The picture ${href} must be a file of the repository, with a description.`);
        // Stating the size keeps the page from shifting while the picture loads.
        const { width = 0, height = 0 } = imageMeta(read(link.source));
        const size = `width="${Math.round(width / PICTURE_SCALE)}" height="${Math.round(height / PICTURE_SCALE)}"`;
        const address = follow(href);
        const picture = `<a class="picture" href="${address}"><img src="${address}" alt="${escapeHtml(text)}" ${size}></a>`;
        if (!title) return picture;
        presets.push(title);
        return `<bridge-lab-view src="${escapeHtml(title)}.json" playing>${picture}</bridge-lab-view>`;
      },
      code: ({ text, lang }) => fencedBlock(text, lang),
      table(token) {
        return scrolling("table", Renderer.prototype.table.call(this, token));
      },
      // As HTML, a placeholder such as <name> would vanish without a word.
      html({ text }) {
        throw new Error(`Put ${text.trim()} between backticks: a page holds no HTML.`);
      },
    },
  });

  try {
    return { source, headings, links, presets, html: markdown.parse(String(read(source)), { async: false }) };
  } catch (cause) {
    throw new Error(`${source}: ${(cause as Error).message.split("\n")[0]}`, { cause });
  }
}
