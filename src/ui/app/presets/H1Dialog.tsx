import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../problem/limits.ts";
import { h1Problem, type H1 } from "../../../problem/presets/h1.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { ConfirmButton, Dialog } from "../../foundation/controls/Dialog.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { closeDialog } from "../../foundation/state/shell.ts";
import { openPreset } from "../../services/navigation/open.ts";

export default function H1Dialog(): ReactNode {
  const [h1, setH1] = useState<H1>({ dimension: 16, branches: 4, locals: 2, protocol: "B2" });
  const set = (change: Partial<H1>): void => setH1({ ...h1, ...change });
  const create = (): void => {
    openPreset(h1Problem(h1));
    closeDialog();
  };
  return (
    <Dialog title="H1 generator">
      <p className="muted">
        The cloud travels along a common trunk and splits into a few branches. Each branch then splits into nearby
        endings, called local modes.
      </p>
      <div className="setting">
        Dimension d
        <CountField
          label="Dimension d"
          value={h1.dimension}
          min={4}
          max={LIMITS.dimension}
          onChange={(dimension) => set({ dimension })}
        />
        Branches B
        <Segmented
          label="Branches B"
          options={{ 2: "2", 4: "4" }}
          value={h1.branches === 2 ? "2" : "4"}
          onChange={(value) => set({ branches: value === "2" ? 2 : 4 })}
        />
        Local modes L
        <CountField
          label="Local modes L"
          value={h1.locals}
          max={LIMITS.components / 4}
          onChange={(locals) => set({ locals })}
        />
        Stiffness
        <Segmented
          label="Stiffness"
          options={{ B0: "B0 round", B1: "B1 held", B2: "B2 released" }}
          value={h1.protocol}
          onChange={(protocol) => set({ protocol })}
        />
      </div>
      <ConfirmButton onClick={create}>Open with {h1.branches * h1.locals} endings</ConfirmButton>
    </Dialog>
  );
}
