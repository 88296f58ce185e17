import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { rename } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { blankProblem } from "../../../problem/presets/build.ts";
import { ConfirmButton } from "../../foundation/controls/Dialog.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { closeDialog } from "../../foundation/state/shell.ts";
import { openPreset } from "../../services/navigation/open.ts";
import { keepOpenDocument } from "../../services/storage/autosave.ts";
import { unusedName } from "../../services/storage/manage.ts";

export function NewProblem(): ReactNode {
  const [dimension, setDimension] = useState(2);
  const create = (): void => {
    openPreset(rename(unusedName("New problem"))(blankProblem(dimension)));
    keepOpenDocument();
    closeDialog();
  };
  return (
    <div className="new-problem">
      <ConfirmButton icon={Plus} title="Create a blank problem with the dimension in the next field" onClick={create}>
        New
      </ConfirmButton>
      <CountField
        label="Dimension"
        prefix="dimension"
        value={dimension}
        max={LIMITS.dimension}
        onChange={setDimension}
      />
    </div>
  );
}
