import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Menu, MenuItem } from "../../foundation/controls/Menu.tsx";
import { openDialog } from "../../foundation/state/shell.ts";
import { showTab } from "../../foundation/state/view.ts";
import { exportFlat } from "../../services/files/download.ts";
import { exportFigure } from "../charts/figure-request.ts";

const ITEMS: [label: string, detail: string, onSelect: () => void][] = [
  ["Figure of the stage…", "SVG or PNG for a paper, at a size that you choose", () => exportFigure({ kind: "stage" })],
  ["Figure of the filmstrip…", "The cloud at several times", () => exportFigure({ kind: "filmstrip" })],
  ["Paths or a reference set…", "Particles as CSV or .npz, or exact values to train against", () => openDialog("data")],
  ["For Python…", "The exact control, score and samples, for NumPy or PyTorch", () => openDialog("python")],
  ["Flat JSON", "With the field names of the paper's Python code", exportFlat],
  ["Charts as figures or CSV…", "Each chart under Metrics has its own buttons", () => showTab("figures")],
];

export function ExportMenu(): ReactNode {
  return (
    <Menu trigger={<IconButton icon={ChevronDown} label="More ways to save" />}>
      {ITEMS.map(([label, detail, onSelect]) => (
        <MenuItem key={label} {...{ label, detail, onSelect }} />
      ))}
    </Menu>
  );
}
