/** How `bridge-lab FILE` hands its file to the lab: as an element of the page. */

export const SERVED_FILE_ID = "opened-problem";

const OPENING_TAG = `<script type="application/json" id="${SERVED_FILE_ID}">`;
const ELEMENT = new RegExp(`${OPENING_TAG}([^<]*)</script>`);

export const servedFileIn = (page: string): string | undefined => ELEMENT.exec(page)?.[1];

/** The page with this JSON in place of any that it had. */
export function withServedFile(page: string, json?: string): string {
  // With every "<" escaped, no text in the problem can end the element that holds it.
  const element = json ? `${OPENING_TAG}${json.replaceAll("<", "\\u003c")}</script>` : "";
  return page.replace(ELEMENT, "").replace("</head>", () => `${element}</head>`);
}
