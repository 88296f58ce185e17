import type { Endpoint } from "comlink";
import { pack, unpack } from "../formats/packed.ts";

interface Port {
  post(message: unknown, transfer: Transferable[]): void;
  listen(listener: (message: { packed?: unknown }) => void): void;
}

/** Comlink's way to the other side, on which large matrices travel as typed arrays. */
export const packedEndpoint = ({ post, listen }: Port): Endpoint => ({
  postMessage(message: unknown, transfer = []) {
    const packed = pack(message);
    post(packed === message ? message : { packed }, transfer);
  },
  addEventListener: (_, listener) =>
    listen((data) =>
      (listener as EventListener)(new MessageEvent("message", { data: data.packed ? unpack(data.packed) : data })),
    ),
  // Comlink removes its listener only when a proxy is released, and ours end with their worker.
  removeEventListener: () => undefined,
});
