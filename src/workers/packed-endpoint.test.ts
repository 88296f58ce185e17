import { expose, wrap } from "comlink";
import { expect, onTestFinished, test } from "vitest";
import { range } from "../math/linalg/vector.ts";
import { packedEndpoint } from "./packed-endpoint.ts";

test("a large value goes in pieces of two megabytes, and no later call overtakes it", async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const sizes = [];
  const heard = [];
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

  const values = [150, 0, 1, 70].map((count) => ({
    name: count,
    matrices: range(count).map((n) => range(64).map((i) => range(64).map((j) => n + i + j / 7))),
  }));
  expect(JSON.stringify(await Promise.all(values.map((value) => remote.echo(value))))).toBe(JSON.stringify(values));
  expect(heard).toEqual([150, 0, 1, 70]);
  expect(Math.max(...sizes)).toBe(2 ** 21);
});
