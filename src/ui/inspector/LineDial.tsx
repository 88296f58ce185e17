import type { ReactNode } from "react";
import type { Rows } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { Dial } from "../controls/Dial.tsx";
import type { Travel } from "../controls/Slider.tsx";

interface LineDialProps {
  readonly name: string;
  readonly value: Rows;
  readonly min?: number;
  readonly travel: Travel;
  readonly edit: (rows: Rows) => Edit;
}

/** On a line a matrix is one number, and gets a slider like any other. */
export function LineDial({ name, value, edit, ...range }: LineDialProps): ReactNode {
  return <Dial name={name} label={name} value={value[0][0]} edit={(entry) => edit([[entry]])} {...range} />;
}
