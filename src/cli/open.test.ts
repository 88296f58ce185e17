import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { BIN, run, scratchFolder } from "../../test/support/cli.ts";

const E1 = "test/vectors/e1-baseline.problem.json";
const ICON = readFileSync("public/icon.svg", "utf8");

/** Starts the command on a free loopback port. `ask` sends a raw HTTP request and returns the whole reply. */
async function serve(args = [], program = BIN) {
  const child = spawn(process.execPath, [program, ...args, "--port", "0"]);
  onTestFinished(() => void child.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(child.stdout, "data")));
  const ask = (line, ...headers) => {
    const host = headers.some((header) => header.startsWith("Host")) ? [] : [`Host: localhost:${port}`];
    const socket = connect(port, "127.0.0.1");
    socket.write([`${line} HTTP/1.1`, ...host, ...headers, "Connection: close", "", ""].join("\r\n"));
    return text(socket).catch(() => "");
  };
  return { port, ask, statusOf: async (...request) => Number((await ask(...request)).split(" ")[1]) };
}

test("open serves the lab with the file, on loopback, and nothing else", async () => {
  const { port, ask, statusOf } = await serve([E1]);
  expect(await ask("GET /?embed")).toMatch(/id="opened-problem">\{\s+"format"/);
  const paths = ["/icon.svg", "/../node/cli.js", "/%2e%2e/%2e%2e/package.json", "/%"];
  expect(await Promise.all(paths.map((path) => statusOf(`GET ${path}`)))).toEqual([200, 404, 404, 404]);
  expect(run(["open", "--port", port]).stderr).toMatch(/is in use/);
});

test("the manual is served beside the lab, also under its folder's name", async () => {
  const { ask } = await serve();
  expect(await ask("GET /manual/tutorial.html")).toMatch(/Content-Type: text\/html[^]*<title>Tutorial/);
  for (const path of ["/manual", "/manual/"])
    expect(await ask(`GET ${path}`)).toMatch(/^HTTP\/1.1 302[^]*Location: \/manual\/index.html/);
});

test("any range gets the whole file, and a file that the browser has already gets none", async () => {
  const { ask, statusOf } = await serve();
  for (const range of ["5-2", "-0", "0-0", "999999-", "a-b", "1-2,4-5", "-5--3"]) {
    const reply = await ask("GET /icon.svg", `Range: bytes=${range}`);
    expect([reply.split(" ")[1], reply.split("\r\n\r\n")[1]]).toEqual(["200", ICON]);
  }
  const [, tag] = /ETag: (.*)/.exec(await ask("HEAD /icon.svg"));
  expect(await statusOf("GET /icon.svg", `If-None-Match: ${tag}`)).toBe(304);
});

test("no malformed or abandoned request stops it", async () => {
  const { port, ask, statusOf } = await serve();
  const targets = ["//", "/%00", "/%E0%A4%A", "*", "/assets", "/constructor", "?", "/ /", `/${"a".repeat(30_000)}`];
  for (const target of targets) expect(await statusOf(`GET ${target}`), target.slice(0, 20)).not.toBe(200);
  expect(await statusOf("POST /", "Content-Length: 0")).toBe(405);
  await ask("NONSENSE");
  const abandoned = connect(port, "127.0.0.1");
  abandoned.write("GET /sw.js HTTP/1.1\r\nHost: localhost\r\n\r\n", () => abandoned.resetAndDestroy());
  await once(abandoned, "close");
  expect(await statusOf("GET /")).toBe(200);
});

test("it goes on serving when its files are removed", async () => {
  const folder = scratchFolder();
  cpSync("dist", join(folder, "dist"), { recursive: true });
  writeFileSync(join(folder, "package.json"), readFileSync("package.json"));
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  const { ask } = await serve([], join(folder, "dist/node/cli.js"));
  rmSync(join(folder, "dist/lab"), { recursive: true });
  expect(await ask("GET /icon.svg")).toContain(ICON);
});

test("without --host it answers only to loopback's names", async () => {
  const own = await serve([E1]);
  const classroom = await serve([E1, "--host", "127.0.0.1"]);
  for (const name of ["localhost", "LOCALHOST:80", "lab.localhost:1", "127.0.0.1:5180", "[::1]:5180"])
    expect(await own.statusOf("GET /", `Host: ${name}`), name).toBe(200);
  for (const name of ["classroom.test", "localhost.classroom.test", "127.0.0.1.classroom.test", "notlocalhost"]) {
    const reply = await own.ask("GET /", `Host: ${name}`);
    expect(reply, name).toMatch(/^HTTP\/1.1 403[^]*start it with --host/);
    expect(await classroom.statusOf("GET /", `Host: ${name}`), name).toBe(200);
  }
});
