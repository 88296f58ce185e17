import { formatJson } from "../../problem/file/format-json.ts";
import { SHARED_FORMAT, type Shared } from "../../problem/teaching/lesson.ts";
import { download } from "../files/download.ts";

/** Saves all that a link would hold, for when the link is too long to send. */
export function saveShared(name: string, shared: Shared): void {
  download(name, formatJson({ format: SHARED_FORMAT, ...shared }), "application/json");
}
