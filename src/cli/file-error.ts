import { messageOf } from "../problem/input-error.ts";

const EXPLANATIONS: Record<string, string> = {
  ENOENT: "There is no such file or folder. Check the path.",
  ENOTDIR: "Part of this path is not a folder. Check the path.",
  EISDIR: "This is a folder. Name a file.",
  EACCES: "Permission is denied. Choose another place or change its permissions.",
  ENOSPC: "The disk is full. Free some space and try again.",
};

export function explainFileError(name: string, error: unknown): Error {
  const explanation = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new Error(`${name}: ${explanation}`, { cause: error });
}
