import { existsSync } from "node:fs";
import { networkInterfaces } from "node:os";
import type { Command } from "commander";
import { writeProblem } from "../formats/problem-file.ts";
import { messageOf, quoted } from "../problem/input-error.ts";
import { wholeNumber } from "./command.ts";
import { loadProblem } from "./files.ts";
import { listen, USUAL_PORT } from "./listen.ts";
import { stopProgress } from "./progress.ts";
import { labServer } from "./server.ts";

const EVERYWHERE = ["0.0.0.0", "::"];

interface OpenOptions {
  readonly host?: string | true;
  readonly port?: number;
  readonly browser: boolean;
}

/** A misspelt command would be taken for the file of `open`, the default command, which gives a confusing error. */
function refuseUnknownCommand(program: Command, chosen: Command): void {
  const [word = ""] = program.args;
  if (word !== chosen.name() && /^[a-z]+$/.test(word) && !existsSync(word))
    program.error(`error: ${quoted(word)} is neither a command nor a file`);
}

export function addOpen(program: Command): void {
  program
    .hook("preSubcommand", refuseUnknownCommand)
    .command("open", { isDefault: true })
    .description("serve the lab (the default command)")
    .argument("[file]", "a problem to load, or - for standard input")
    .option(
      "--host [address]",
      "let other computers connect, as in a classroom; with an address, listen only on that address",
    )
    .option("--port <n>", `the port to listen on (default: ${USUAL_PORT}, or any free port)`, wholeNumber(0, 65_535))
    .option("--no-browser", "do not open a browser")
    .addHelpText(
      "after",
      "\nExamples:\n  bridge-lab\n  bridge-lab problem.json\n  bridge-lab open problem.json --host --port 8000",
    )
    .action(async (file: string | undefined, options: OpenOptions) => {
      const host = options.host === true ? EVERYWHERE[0] : (options.host ?? "127.0.0.1");
      const problem = file && writeProblem(await loadProblem(file));
      const server = labServer({ problem, loopbackOnly: options.host === undefined });
      stopProgress();
      const port = await listen(server, host, options.port);
      // A failed connection, as when too many arrive at once, must not stop the server.
      server.on("error", (error) => console.error(`A connection was not accepted: ${messageOf(error)}`));
      const [own, ...others] = addressesOf(host).map((name) => `http://${name}:${port}/`);
      console.log(`Bridge Lab is at ${own}${others.map((address) => `\nOn this network: ${address}`).join("")}`);
      process.once("SIGINT", () => process.exit(0));
      if (options.browser && process.stdout.isTTY) await (await import("open")).default(own).catch(() => undefined);
    });
}

function addressesOf(host: string): string[] {
  if (!EVERYWHERE.includes(host)) return [host.includes(":") ? `[${host}]` : host];
  const outward = Object.values(networkInterfaces()).flatMap(
    (list) => list?.filter(({ family, internal }) => family === "IPv4" && !internal) ?? [],
  );
  return ["127.0.0.1", ...outward.map(({ address }) => address)];
}
