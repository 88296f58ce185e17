/** Unpacks the containers in which students' hand-ins arrive: zip archives, emails, and Word and Excel files. */

import { unzip } from "../import/archive.ts";
import { isZip, type InputFile } from "../import/reader.ts";
import { decodeText } from "../text/decode.ts";

/** A file, or pasted text. */
export interface Delivery {
  readonly name: string;
  readonly contents: Uint8Array | string;
  /**
   * Set for text that was extracted from an email or a document. Its line numbers would mean nothing to the teacher.
   */
  readonly isExtract?: boolean;
}

export interface Container {
  readonly parts: readonly Delivery[];
  /** Set if the container is an email. An email comes from one student, and its parts need not all be hand-ins. */
  readonly sender?: string;
}

const MOST_FILES = 4096;
/**
 * Matches the "From" line that starts each email in an mbox file. The rest of that line varies between mail programs,
 * so the pattern relies on the header line that always follows.
 */
const SEPARATOR = /^From(?: .*)?\r?\n(?=[\w-]+: )/;
const MAILBOX_BREAK = new RegExp(`\\r?\\n(?=${SEPARATOR.source.slice(1)})`);

/** Whether a path is a folder, a hidden file, or a file that the operating system added, such as Thumbs.db. */
export const isClutter = (path: string): boolean =>
  /(^|[/\\])(\.[^./\\]|__MACOSX|Thumbs\.db$|desktop\.ini$)|\/$/i.test(path);

/** Splits an archive, an email or an Office file into its parts. Returns null for any other file. */
export async function openContainer(name: string, file: InputFile): Promise<Container | null> {
  if (isZip(file)) return { parts: partsOfZip(name, unzip(file.bytes, MOST_FILES)) };
  if (!isMail(file.text)) return null;
  const mails = file.text.split(MAILBOX_BREAK);
  if (mails.length > 1) return { parts: mails.map((contents, n) => ({ name: `${name}, mail ${n + 1}`, contents })) };

  const { default: PostalMime } = await import("postal-mime");
  const { from, text = "", html = "", attachments } = await PostalMime.parse(file.text.replace(SEPARATOR, ""));
  const sender = from?.name || from?.address || "";
  const own = sender ? `${name} (${sender})` : name;
  const attached = attachments.map(({ filename, content }) => ({
    name: `${own}, ${filename ?? "attachment"}`,
    contents: typeof content === "string" ? content : new Uint8Array(content),
  }));
  return { sender, parts: [{ name: own, contents: `${text}\n${html}`, isExtract: true }, ...attached] };
}

/** Whether the text is the raw source of an email or a mailbox. An email copied from the screen does not count. */
function isMail(text: string): boolean {
  const [headers] = text.slice(0, 65_536).split(/\r?\n\r?\n/, 1);
  return (
    SEPARATOR.test(headers) ||
    (/^[\w-]+: /.test(headers) && /^(MIME-Version|Content-Type|Content-Transfer-Encoding): /im.test(headers))
  );
}

function partsOfZip(name: string, members: Record<string, Uint8Array>): Delivery[] {
  const paths = Object.keys(members);
  if (!paths.includes("[Content_Types].xml"))
    return paths
      .filter((path) => !isClutter(path))
      .map((path) => ({ name: `${name}/${path}`, contents: members[path] }));
  const xml = paths
    .filter((path) => /(document|sharedStrings|sheet\d+)\.xml(\.rels)?$/.test(path))
    .map((path) => decodeText(members[path]))
    .join("\n");
  // Remove the XML tags, because Word may put tags in the middle of a link.
  const shown = xml.replace(/<\/(w:p|si|c)>/g, "\n").replace(/<[^>]*>/g, "");
  // A hyperlink with its own display text has its address in an XML attribute or a field code. Office may store the
  // part after the # separately from the rest.
  const hidden = Array.from(
    xml.matchAll(/(?:Target="[^"]*#|(?:location|anchor)="|\\l (?:"|&quot;))state=([\w-]*)/g),
    ([, packed]) => `#state=${packed}.`,
  );
  return [{ name, contents: [shown, ...hidden].join("\n"), isExtract: true }];
}
