import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Menu, MenuItem } from "../../foundation/controls/Menu.tsx";
import { openDialog } from "../../foundation/state/shell.ts";
import { showTab } from "../../foundation/state/view.ts";
import { exportFlat } from "../../services/files/download.ts";
import { exportFigure } from "../charts/figure-request.ts";

export function ExportMenu(): ReactNode {
  return (
    <Menu trigger={<IconButton icon={ChevronDown} label="More ways to save" />}>
      <MenuItem
        label="Figure of the stage…"
        detail="SVG or PNG for a paper, at a size that you choose"
        onSelect={() => exportFigure({ kind: "stage" })}
      />
      <MenuItem
        label="Figure of the filmstrip…"
        detail="The cloud at several times"
        onSelect={() => exportFigure({ kind: "filmstrip" })}
      />
      <MenuItem
        label="Paths or a reference set…"
        detail="Particles as CSV or .npz, or exact values to train against"
        onSelect={() => openDialog("data")}
      />
      <MenuItem
        label="For Python…"
        detail="The exact control, score and samples, for NumPy or PyTorch"
        onSelect={() => openDialog("python")}
      />
      <MenuItem label="Flat JSON" detail="With the field names of the paper's Python code" onSelect={exportFlat} />
      <MenuItem
        label="Charts as figures or CSV…"
        detail="Each chart under Figures has its own buttons"
        onSelect={() => showTab("figures")}
      />
    </Menu>
  );
}
