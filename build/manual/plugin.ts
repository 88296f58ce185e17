import { readFileSync } from "node:fs";
import { lookup } from "mrmime";
import type { Plugin } from "vite";
import type { Site } from "./site.ts";

/** The typesetting libraries are loaded only when the manual is wanted. */
const build = async (): Promise<Site> => (await import("./site.ts")).buildSite((source) => readFileSync(source));

/** Puts the manual in the folder `manual` beside the lab, both in a build and under `npm run dev`. */
export function manual(): Plugin {
  return {
    name: "manual",
    // The pictures are taken of a lab without a manual, which could not be built while one of them is missing.
    apply: (_, { mode }) => mode !== "pictures",
    async generateBundle() {
      for (const [address, source] of await build())
        this.emitFile({ type: "asset", fileName: `manual/${address}`, source });
    },
    configureServer(server) {
      let site: Promise<Site> | undefined;
      server.watcher.on("all", () => (site = undefined));
      server.middlewares.use("/manual/", (request, response, next) => {
        const address = request.url?.split("?")[0].slice(1) || "index.html";
        (site ??= build()).then((files) => {
          const found = files.get(address);
          response.writeHead(found ? 200 : 404, { "Content-Type": lookup(address) ?? "text/plain" }).end(found);
        }, next);
      });
    },
  };
}
