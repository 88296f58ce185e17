import { EventEmitter } from "node:events";
import { expect, test } from "vitest";
import { listen, USUAL_PORT } from "./listen.ts";

const FREE_PORT = 50_000;

/** A fake server that opens no socket. It fails with the given error code unless the system chooses the port. */
function serverThatFails(code) {
  const server = new EventEmitter();
  return Object.assign(server, {
    address: () => ({ port: FREE_PORT }),
    listen(port) {
      setImmediate(() =>
        port === 0 ? server.emit("listening") : server.emit("error", Object.assign(new Error(code), { code })),
      );
      return server;
    },
  });
}

test.each(["EADDRINUSE", "EACCES"])("after %s on the usual port, a free port is taken", async (code) => {
  expect(await listen(serverThatFails(code), "127.0.0.1")).toBe(FREE_PORT);
});

test("a reserved port that the user chose is not replaced, and neither is a wrong host", async () => {
  await expect(listen(serverThatFails("EACCES"), "127.0.0.1", USUAL_PORT)).rejects.toThrow(
    "Port 5180 is reserved by the system. Choose another with --port.",
  );
  await expect(listen(serverThatFails("EADDRNOTAVAIL"), "127.0.0.1")).rejects.toThrow("Check --host");
});
