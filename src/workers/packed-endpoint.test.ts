import { expose, wrap } from "comlink";
import { expect, onTestFinished, test } from "vitest";
import { range, scaledIdentityRows } from "../math/linalg/vector.ts";
import { packedEndpoint } from "./packed-endpoint.ts";

test("a large value goes in pieces of about a megabyte, and no later call overtakes it", async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const [sizes, heard] = [[], []];
  const endpointOn = (port) =>
    packedEndpoint({
      post(message, transfer) {
        sizes.push((message.matrices ?? []).reduce((total, { entries }) => total + entries.byteLength, 0));
        port.postMessage(message, transfer);
      },
      listen: (listener) => port.addEventListener("message", ({ data }) => listener(data)),
    });
  expose({ echo: (value) => (heard.push(value.name), value) }, endpointOn(port2));
  const remote = wrap(endpointOn(port1));

  const values = [100, 0, 1, 40].map((count) => ({
    name: count,
    matrices: range(count).map((n) => scaledIdentityRows(64, n)),
  }));
  expect(JSON.stringify(await Promise.all(values.map((value) => remote.echo(value))))).toBe(JSON.stringify(values));
  expect(heard).toEqual([100, 0, 1, 40]);
  expect(Math.max(...sizes) / 2 ** 20).toBeCloseTo(1, 1);
});
