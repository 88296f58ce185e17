import type { ReactNode } from "react";
import { PRESETS } from "../../problem/presets/index.ts";
import { MenuItem } from "../controls/Menu.tsx";
import { openPreset } from "../navigation/open.ts";
import { openDialog } from "../state/shell.ts";

export default function PresetItems(): ReactNode {
  return (
    <>
      {Object.values(PRESETS).map((build) => {
        const problem = build();
        return (
          <MenuItem
            key={problem.name}
            label={problem.name ?? ""}
            detail={problem.description}
            onSelect={() => openPreset(problem)}
          />
        );
      })}
      <MenuItem
        label="H1 generator…"
        detail="Make a high-dimensional problem of the paper's third experiment"
        onSelect={() => openDialog("h1")}
      />
    </>
  );
}
