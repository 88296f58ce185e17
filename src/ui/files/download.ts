import { currentProblem } from "../state/work.ts";

/** Letters and digits of any script survive; all that a file system or a shell could trip on does not. */
export function fileName(extension: string, name = currentProblem().name ?? ""): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["problem"];
  return `${[...words.join("-")].slice(0, 60).join("")}${extension}`;
}

export function download(name: string, contents: Blob | string, type = "text/plain"): void {
  const url = URL.createObjectURL(typeof contents === "string" ? new Blob([contents], { type }) : contents);
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
