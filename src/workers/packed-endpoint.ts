import type { Endpoint } from "comlink";
import { filledIn, pack, sizeOfPacked, unpackRows, type Packed, type PackedRows } from "../formats/packed.ts";
import type { Rows } from "../math/linalg/vector.ts";

interface Port {
  post(message: unknown, transfer: Transferable[]): void;
  /**
   * Called if posting a queued message fails, when the sender can no longer be told by an exception. No further
   * messages are sent.
   */
  fail(error: unknown): void;
  listen(listener: (message: Partial<Packed>) => void): void;
}

/**
 * The size of one batch of matrices: two megabytes when unpacked. If a message has more, the earlier batches are sent
 * ahead of it, each in a separate event-loop task.
 */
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

/**
 * A Comlink endpoint that packs matrices and sends them in batches, so that a large problem does not block either
 * thread for long. Messages keep their order.
 */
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
    // Comlink removes its listener only when a proxy is released. Our proxies are never released, and last as long as
    // their worker.
    removeEventListener: () => undefined,
  };
}

/**
 * Resolves in a later event-loop task, so that the thread can do other work first. It uses a message channel, because a
 * timer would take a whole second in a background tab.
 */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
