import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type Server } from "node:http";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { lookup } from "mrmime";
import { withServedFile } from "../formats/served-file.ts";

interface Reply {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Buffer | string;
}

export interface ServerOptions {
  /** The text of a problem file for the lab to open. */
  readonly problem?: string;
  /**
   * If true, the server refuses requests whose Host header is not a loopback name. Otherwise a web page could point its
   * own domain at 127.0.0.1 (DNS rebinding), and read the problem.
   */
  readonly loopbackOnly: boolean;
}

const LOOPBACK_HOST = /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

/**
 * Serves the built lab and its manual, and nothing else. The files are read into memory once, so the server keeps
 * serving one consistent version if they are removed or rebuilt. The files are small, so Range headers are ignored, as
 * HTTP allows.
 */
export function labServer({ problem, loopbackOnly }: ServerOptions): Server {
  const files = readLab(join(fileURLToPath(import.meta.url), "../../lab"), problem);

  const replyTo = ({ method, url = "", headers }: IncomingMessage): Reply => {
    if (loopbackOnly && !LOOPBACK_HOST.test(headers.host ?? ""))
      return refusal(403, "This lab answers only to localhost. To serve other names, start it with --host.");
    if (method !== "GET" && method !== "HEAD") return { status: 405, headers: { Allow: "GET, HEAD" } };
    const file = files.get(url.split("?")[0]);
    if (!file) return refusal(404, "The lab has no such file.");
    const unchanged = file.headers.ETag !== undefined && file.headers.ETag === headers["if-none-match"];
    return unchanged ? { status: 304, headers: file.headers } : file;
  };

  return createServer((request, response) => {
    const { status, headers, body } = replyTo(request);
    response.writeHead(status, { ...headers, "X-Content-Type-Options": "nosniff" }).end(body);
  });
}

function refusal(status: number, text: string): Reply {
  return { status, headers: { "Content-Type": "text/plain; charset=utf-8" }, body: `${text}\n` };
}

/** The reply for each path. */
function readLab(folder: string, problem?: string): Map<string, Reply> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name): [string, Reply] => [`/${name.replaceAll(sep, "/")}`, fileReply(join(folder, name))]);
  const page = {
    status: 200,
    headers: { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" },
    body: withServedFile(readFileSync(join(folder, "index.html"), "utf8"), problem),
  };
  const toManual = { status: 302, headers: { Location: "/manual/index.html" } };
  return new Map([...files, ["/", page], ["/index.html", page], ["/manual", toManual], ["/manual/", toManual]]);
}

function fileReply(path: string): Reply {
  const body = readFileSync(path);
  const headers = {
    "Content-Type": lookup(path) ?? "application/octet-stream",
    "Content-Length": body.length,
    "Cache-Control": "no-cache",
    ETag: `"${createHash("sha256").update(body).digest("base64url")}"`,
  };
  return { status: 200, headers, body };
}
