/** The process that the Python package keeps alive. It answers one request after another on its standard streams. */

import { InputError, messageOf } from "../problem/input-error.ts";
import { BRIDGE_OPERATIONS, keptBridge } from "./bridge-operations.ts";
import { readMessage, writeMessage } from "./messages.ts";
import { PROBLEM_OPERATIONS } from "./problem-operations.ts";

interface Request {
  readonly operation: string;
  /** The key of a bridge. Its problem comes along only after the engine has answered that it lacks that bridge. */
  readonly bridge?: string;
  readonly problem?: string;
  readonly arguments: never;
}

async function answer({ operation, bridge: key, problem, arguments: given }: Request): Promise<object> {
  if (key === undefined)
    return { result: await PROBLEM_OPERATIONS[operation as keyof typeof PROBLEM_OPERATIONS](given) };
  const bridge = keptBridge(key, problem);
  if (!bridge) return { lacksBridge: true };
  return { result: await BRIDGE_OPERATIONS[operation as keyof typeof BRIDGE_OPERATIONS](bridge, given) };
}

async function serve(): Promise<never> {
  for (;;) {
    const request = (await readMessage()) as Request;
    writeMessage(
      await answer(request).catch((error: unknown) => ({
        error: messageOf(error),
        isBadInput: error instanceof InputError,
      })),
    );
  }
}

// A top-level await would deadlock: modules that load on demand import this module, and would wait for it to finish.
void serve();
