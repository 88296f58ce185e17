import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../controls/Button.tsx";
import { Menu, MenuItem } from "../controls/Menu.tsx";
import { exportFlat } from "../files/download.ts";
import { reportingFailure } from "../state/notices.ts";
import { openDialog } from "../state/shell.ts";
import { showTab, useView } from "../state/view.ts";

export function ExportMenu(): ReactNode {
  const mode = useView((view) => view.mode);
  const picture = (): Promise<boolean> =>
    reportingFailure("export", "The picture was not saved.", async () =>
      (await import("./export-png.ts")).exportPng(mode),
    );
  return (
    <Menu trigger={<IconButton primary icon={ChevronDown} label="More ways to save" />}>
      <MenuItem
        label={`${mode === "filmstrip" ? "Filmstrip" : "Stage"} as PNG`}
        detail={
          mode === "space-time" ? "Switch to the stage or the filmstrip first" : "What you see now, at print resolution"
        }
        disabled={mode === "space-time"}
        onSelect={() => void picture()}
      />
      <MenuItem
        label="Paths or a reference set…"
        detail="Particles as CSV or .npz, or exact values to train against"
        onSelect={() => openDialog("data")}
      />
      <MenuItem label="Flat JSON" detail="With the field names of the paper's Python code" onSelect={exportFlat} />
      <MenuItem
        label="Charts as SVG or CSV…"
        detail="Each chart under Figures has its own buttons"
        onSelect={() => showTab("figures")}
      />
    </Menu>
  );
}
