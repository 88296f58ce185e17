import type { ReactNode } from "react";
import { PRESETS } from "../../problem/presets/index.ts";
import { MenuItem } from "../controls/Menu.tsx";
import { replacedWork } from "../files/saved-work.ts";
import { openDialog } from "../state/shell.ts";
import { keepIfEdited, openPreset } from "./open-preset.ts";

export default function PresetItems(): ReactNode {
  const openReplaced = replacedWork();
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
      {openReplaced && (
        <MenuItem
          label="Your earlier work"
          detail="The problem of your own that a preset last replaced"
          onSelect={() => {
            keepIfEdited();
            openReplaced();
          }}
        />
      )}
    </>
  );
}
