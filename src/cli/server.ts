import { readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

/** Serves the files of the built lab, which it lists once at the start, and nothing else. */
export function labServer(problem?: string): Server {
  const folder = join(fileURLToPath(import.meta.url), "../../lab");
  const serveFile = sirv(folder, { etag: true });
  // With every "<" escaped, no text in the problem can end the element that holds it.
  const data = problem
    ? `<script type="application/json" id="opened-problem">${problem.replaceAll("<", "\\u003c")}</script>`
    : "";
  const page = readFileSync(join(folder, "index.html"), "utf8").replace("</head>", () => `${data}</head>`);

  return createServer((request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (!/^\/(index\.html)?(\?|$)/.test(request.url ?? "")) serveFile(request, response);
    else response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" }).end(page);
  });
}
