import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { sep } from "node:path";
import { lookup } from "mrmime";

const FOLDER = "/course/lab/";

/** The built lab as another version would be: every script has another name, wherever it is mentioned. */
export function build(version) {
  const renamed = (text) => text.replace(/(?<=-[\w-]{8})\.js\b/g, `.${version}.js`);
  const names = readdirSync("dist/lab", { recursive: true })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => statSync(`dist/lab/${name}`).isFile());
  const contents = (name) =>
    /\.(js|html)$/.test(name) ? renamed(readFileSync(`dist/lab/${name}`, "utf8")) : readFileSync(`dist/lab/${name}`);
  return new Map(names.map((name) => [FOLDER + renamed(name), contents(name)]));
}

/** A static host under a sub-path. Its `files` can be replaced, and `null` takes it off the network. */
export async function staticHost() {
  const host = { files: build("first") };
  const server = createServer(({ url, socket }, response) => {
    if (!host.files) return socket.destroy();
    const path = url.split("?")[0].replace(/\/$/, "/index.html");
    const body = host.files.get(path);
    response.writeHead(body ? 200 : 404, { "Content-Type": lookup(path) ?? "text/plain" }).end(body);
  }).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(host, { address: `http://127.0.0.1:${server.address().port}${FOLDER}` });
}
