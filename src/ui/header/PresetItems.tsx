import type { ReactNode } from "react";
import { PRESETS } from "../../problem/presets/index.ts";
import { MenuItem } from "../controls/Menu.tsx";
import { play, prefersStillness, seek } from "../state/clock.ts";
import { openProblem } from "../state/lab-actions.ts";
import { openDialog } from "../state/shell.ts";

export default function PresetItems(): ReactNode {
  const items = Object.values(PRESETS).map((build) => {
    const problem = build();
    const open = (): void => {
      openProblem(problem);
      if (prefersStillness()) return;
      seek(0);
      play();
    };
    return <MenuItem key={problem.name} label={problem.name ?? ""} detail={problem.description} onSelect={open} />;
  });
  return (
    <>
      {items}
      <MenuItem
        label="H1 generator…"
        detail="Make a high-dimensional problem of the paper's third experiment"
        onSelect={() => openDialog("h1")}
      />
    </>
  );
}
