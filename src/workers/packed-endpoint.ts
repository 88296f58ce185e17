import type { Endpoint } from "comlink";
import { filledIn, pack, sizeOfPacked, unpackRows, type Packed, type PackedRows } from "../formats/packed.ts";
import type { Rows } from "../math/linalg/vector.ts";

interface Port {
  post(message: unknown, transfer: Transferable[]): void;
  /** Hears of a message that could not be posted once its sender had moved on. Nothing is sent after it. */
  fail(error: unknown): void;
  listen(listener: (message: Partial<Packed>) => void): void;
}

/** Two megabytes, once unpacked. More matrices than that go ahead of their message, in tasks of their own. */
const BATCH_NUMBERS = 2 ** 18;

function batchesOf(matrices: readonly PackedRows[]): PackedRows[][] {
  const batches: PackedRows[][] = [];
  let room = 0;
  for (const matrix of matrices) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_NUMBERS;
    }
    batches[batches.length - 1].push(matrix);
    room -= sizeOfPacked(matrix);
  }
  return batches;
}

/** Comlink's way to the other side, on which a large problem holds up neither thread for long. Messages keep their order. */
export function packedEndpoint({ post, listen, fail }: Port): Endpoint {
  const outbox: [message: unknown, transfer: Transferable[]][] = [];
  const flush = async (): Promise<void> => {
    for (; outbox.length > 0; outbox.shift()) {
      await nextTask();
      post(...outbox[0]);
    }
  };
  return {
    postMessage(message: unknown, transfer = []) {
      const { outline, matrices } = pack(message);
      const batches = batchesOf(matrices);
      const isIdle = outbox.length === 0;
      const last = matrices.length > 0 ? { outline, matrices: batches.pop() } : message;
      if (isIdle && batches.length === 0) return post(last, transfer);
      for (const batch of batches) outbox.push([{ matrices: batch }, []]);
      outbox.push([last, transfer]);
      if (isIdle) flush().catch(fail);
    },
    addEventListener(_, listener) {
      const deliver = (data: unknown): void => (listener as EventListener)(new MessageEvent("message", { data }));
      const arrived: Rows[] = [];
      listen((data) => {
        if (!data.matrices) return deliver(data);
        arrived.push(...data.matrices.map(unpackRows));
        if (data.outline) deliver(filledIn(data.outline, arrived.splice(0)));
      });
    },
    // Comlink removes its listener only when a proxy is released, and ours end with their worker.
    removeEventListener: () => undefined,
  };
}

/** Lets the thread do other work first. A timer would take a whole second in a tab that is not in front. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
