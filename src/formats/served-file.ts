/** The command `bridge-lab FILE` passes its file to the lab by embedding it in the served page, as a script element. */

export const SERVED_FILE_ID = "opened-problem";

const OPENING_TAG = `<script type="application/json" id="${SERVED_FILE_ID}">`;
const ELEMENT = new RegExp(`${OPENING_TAG}([^<]*)</script>`);

export const servedFileIn = (page: string): string | undefined => ELEMENT.exec(page)?.[1];

/** Returns the page with `json` embedded in it, replacing any file that was embedded before. */
export function withServedFile(page: string, json?: string): string {
  // With every "<" escaped, no text in the problem can end the element that holds it.
  const element = json ? `${OPENING_TAG}${json.replaceAll("<", "\\u003c")}</script>` : "";
  return page.replace(ELEMENT, "").replace("</head>", () => `${element}</head>`);
}
