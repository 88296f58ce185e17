import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "../problem/input-error.ts";

/** Browsers keep saved work per port, so the lab uses the same one whenever it is free. */
export const USUAL_PORT = 5180;

/** Windows reserves ranges of ports for itself, and other systems reserve the lowest ones. */
const PORT_FAULTS: Record<string, string | undefined> = {
  EADDRINUSE: "is in use",
  EACCES: "is reserved by the system",
};

/** Starts listening, and resolves to the port. If no port is given, it tries the usual port, and then any free port. */
export async function listen(server: Server, host: string, port?: number): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const fault = PORT_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    if (fault && port === undefined) return listen(server, host, 0);
    const text =
      fault && port
        ? `Port ${port} ${fault}. Choose another with --port.`
        : `Cannot listen on ${host} (${messageOf(error)}). Check --host and --port.`;
    throw new Error(text, { cause: error });
  }
}
