/** Where each file of the repository lies in the manual. The manual is one flat folder, so its links are plain names. */

import { posix } from "node:path";

export const HOME = "README.md";

export const isPage = (source: string): boolean => source.endsWith(".md");
const isPicture = (source: string): boolean => /\.(webp|png|svg)$/.test(source);

/** Any file but a page or a picture gets the ending `.txt`, so that every host sends it as text. */
export function addressOf(source: string): string {
  if (source === HOME) return "index.html";
  const name = source.replace(/^docs\//, "");
  if (isPicture(source)) return name;
  const flat = name.replace(/^\./, "").replaceAll("/", "-").toLowerCase();
  return isPage(source) ? flat.replace(/\.md$/, ".html") : `${flat}.txt`;
}

export interface Link {
  /** The file that it leads to, from the repository's root. */
  readonly source: string;
  readonly anchor?: string;
}

/** Null for a link that leaves the repository. */
export function resolveLink(from: string, href: string): Link | null {
  if (URL.canParse(href)) return null;
  const [path, anchor] = decodeURI(href).split("#");
  return { source: path ? posix.join(posix.dirname(from), path) : from, anchor };
}
