import { useEffect, useState } from "react";
import type { Edit } from "../../../problem/edits/edit.ts";
import { cancel, commit, preview } from "../state/document.ts";
import type { EditSession } from "./use-number-drafts.ts";

/** Where a control's value goes: into an edit of the problem, or to a callback that takes effect at once. */
export type Binding<Value> = { readonly edit: (value: Value) => Edit } | { readonly onChange: (value: Value) => void };

/**
 * Connects a control to its binding. Everything that is typed between entering a field and leaving it is one undo step.
 */
export function useEditSession<Value, Raw>(
  binding: Binding<Value>,
  convert: (raw: Raw) => Value,
  quick = false,
): EditSession<Raw> {
  const [gesture] = useState({ quick });
  useEffect(() => () => commit(gesture), [gesture]);
  return {
    show: (raw) => ("edit" in binding ? preview(gesture, binding.edit(convert(raw))) : binding.onChange(convert(raw))),
    keep: () => commit(gesture),
    revert: () => cancel(gesture),
  };
}
