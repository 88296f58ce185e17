import type { ReactNode } from "react";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { MANUAL } from "../../services/navigation/manual.ts";

const KEYS = {
  "Ctrl+K or /": "Search all commands and settings",
  Space: "Play or pause",
  "Ctrl+Z, Ctrl+Shift+Z": "Undo, redo",
  Tab: "Move between handles and controls",
  "Arrows, Shift for more": "Move a handle, pan the stage, or step a number",
  "+ and −": "Zoom the stage, when it has the focus",
  F: "Fit the whole problem in view",
  Escape: "Cancel a drag, leave a tool, remove the probe and clear the selection",
  "Page Down, Page Up": "Next or previous step of a lesson (also with a presentation clicker)",
  P: "Projector mode",
  "?": "This list",
};

export default function HelpDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts">
      <dl className="setting">
        {Object.entries(KEYS).flatMap(([keys, meaning]) => [
          <dt key={keys}>
            <strong>{keys}</strong>
          </dt>,
          <dd key={meaning}>{meaning}</dd>,
        ])}
      </dl>
      <p className="note">
        The{" "}
        <a href={MANUAL} target="_blank">
          manual
        </a>{" "}
        has a tutorial and the mathematics. The model is from Michael Chertkov,{" "}
        <a href="https://arxiv.org/abs/2605.02961">Analytic Bridge Diffusions for Controlled Path Generation</a>.
      </p>
    </Dialog>
  );
}
