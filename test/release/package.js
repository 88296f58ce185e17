import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

/** A built checkout, reached only through what its package.json offers to users. */
export async function loadPackage(folder) {
  const { bin, exports, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const program = resolve(folder, bin["bridge-lab"]);
  return {
    version,
    library: await import(pathToFileURL(resolve(folder, exports["."].default)).href),
    schema: JSON.parse(readFileSync(resolve(folder, exports["./problem.schema.json"]), "utf8")),
    run: (args, input) => runCommand(program, args, input),
    serve: (file) => serveFile(program, file),
  };
}

/** A file's bytes, or the bytes of each file in a folder by its name. */
const contentsOf = (path) =>
  statSync(path).isDirectory()
    ? Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name))]))
    : readFileSync(path);

/** The output is what `--out` names, which goes to a scratch folder, or else the standard output. */
function runCommand(program, args, input) {
  const folder = mkdtempSync(join(tmpdir(), "bridge-lab-"));
  const at = args.indexOf("--out") + 1;
  const out = at > 0 && join(folder, args[at]);
  try {
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...(out ? args.with(at, out) : args)], {
      input,
    });
    return { status, output: out ? contentsOf(out) : stdout, notes: String(stderr).match(/.+/g) ?? [] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What `open` serves at the address that it prints. */
async function serveFile(program, file) {
  const server = spawn(process.execPath, [program, "open", file, "--port", "0", "--no-browser"]);
  try {
    const [printed] = await once(server.stdout, "data");
    const response = await globalThis.fetch(/http:\/\/127\.0\.0\.1:\d+\//.exec(printed)[0]);
    const { name } = JSON.parse(readFileSync(file, "utf8"));
    return { status: response.status, holdsProblem: (await response.text()).includes(name) };
  } finally {
    server.kill();
  }
}

/** A case's answer as JSON holds it: typed arrays become lists, and undefined fields go. */
export async function answerOf({ ask }, built) {
  const asList = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  return JSON.parse(JSON.stringify(await ask(built), asList));
}
