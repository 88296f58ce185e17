/** The commands of the command palette. Each command calls the same action as the corresponding button or menu item. */

import { dimensionOf } from "../../../math/model.ts";
import { PRESETS, type PresetName } from "../../../problem/presets/index.ts";
import { COURSE } from "../../../teaching/course/index.ts";
import { CURVE_NAMES, type Control } from "../../../teaching/lesson.ts";
import { clockEnd, play, stopAt, togglePlay } from "../../foundation/state/clock.ts";
import { pinCurrent, redo, undo, unpin, useDocument } from "../../foundation/state/document.ts";
import { isAllowed } from "../../foundation/state/lesson.ts";
import { keepOpen, usePanels, type PanelName } from "../../foundation/state/panels.ts";
import { openDialog, showPage, type DialogName } from "../../foundation/state/shell.ts";
import {
  fitStage,
  inspect,
  selectTool,
  setLayers,
  setProbe,
  showCurve,
  showMode,
  showTab,
  useView,
  type Layer,
  type Part,
  type Tab,
  type Tool,
} from "../../foundation/state/view.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { toggleProjector, toggleTheme } from "../../foundation/theme/theme.ts";
import { makeDiffusionModel } from "../../panels/diffusion/make-model.ts";
import { showSweep } from "../../panels/metrics/sweep.ts";
import { LAYERS } from "../../panels/sidebar/layers.tsx";
import { exportFlat, exportProblem } from "../../services/files/download.ts";
import { openStep } from "../../services/navigation/lesson-navigation.ts";
import { openManual } from "../../services/navigation/manual.ts";
import { swapWithPinned } from "../../services/navigation/open.ts";
import { exportFigure } from "../../views/charts/figure-request.ts";
import { chooseFile } from "../../views/import/FilePicker.tsx";
import { TOOLS } from "../../views/stage/tools.ts";
import { zoomStage } from "../../views/stage/use-navigation.ts";
import { openNamedPreset } from "../presets/open-preset.ts";

export interface Command {
  readonly group: string;
  readonly label: string;
  /** Other words that people may search for. */
  readonly words?: string;
  readonly run: () => void;
}

type Row = readonly [label: string, run: () => void, words?: string];

/**
 * Returns an action that shows a part's settings in the Edit tab, and expands the collapsible `section` if one is
 * given.
 */
const setting = (part: Part, section?: PanelName) => (): void => {
  inspect(part);
  if (section) keepOpen(section, true);
};
const tab = (name: Tab) => (): void => showTab(name);
const dialog = (name: DialogName) => (): void => openDialog(name);

function settingRows(allows: (control: Control) => boolean, inPlane: boolean): Row[] {
  const rows: [Control, ...Row][] = [
    ["guides", "Guide points", setting("intervals"), "nu ν protocol position"],
    ["stiffness", "Stiffness", setting("intervals", "shape"), "beta β matrix along across angle block release"],
    ["noise", "Noise", setting("intervals"), "kappa κ diffusion temperature"],
    ["drift", "Drift", setting("intervals", "drift"), "sigma σ rotation contraction shear"],
    ["timing", "Timing", setting("intervals", "timing"), "intervals breaks horizon split merge count"],
    ["source", "Start", setting("source"), "source entrances samples"],
    ["target", "Target", setting("target"), "endings weight mean covariance mixture split"],
    ["waypoints", "Waypoints", setting("waypoints"), "pass through time snapshots legs"],
    [
      "coupling",
      "Coupling",
      setting("coupling"),
      "independent matched plan Schrödinger schrodinger bridge optimal transport",
    ],
    ["stochasticity", "Stochasticity, from ODE to SDE", setting("flow"), "gamma γ probability flow velocity heun"],
    [
      "timing",
      "Diffusion model of this target",
      makeDiffusionModel,
      "schedule scheduler sampler ddim ddpm dpm-solver timesteps classifier-free guidance scale cfg class",
    ],
    ["drift", "Momentum and friction", setting("momentum"), "add velocity force vehicle robot inertia"],
    ["corridor", "Corridor", setting("corridor"), "width knots"],
    ["corridor", "Obstacles", setting("obstacles"), "risk collision avoid"],
    ["simulation", "Simulation", tab("trust"), "integrator euler heun exact sampler steps particles seed"],
    ["learn", "Learn a protocol", tab("learn"), "tab optimise optimize train loss keep learning"],
    ["learn", "Aims", tab("learn"), "add pass point variance branching commitment time effort potential"],
    ["learn", "Mean-field guide points", tab("learn"), "guides guidance"],
  ];
  return rows.filter(([control]) => allows(control) && (inPlane || control !== "corridor")).map(([, ...row]) => row);
}

function viewRows(): Row[] {
  const { camera } = useView.getState();
  return [
    ["Stage", () => showMode("stage")],
    ["Filmstrip", () => showMode("filmstrip"), "snapshots"],
    ["Space-time", () => showMode("space-time"), "3-D 3d tube"],
    ["Edit", tab("edit"), "tab inspector"],
    ["Metrics", tab("figures"), "tab figures numbers charts costs effort commitment csv"],
    ["Sweep a setting", showSweep, "vary scan range trade-off pareto"],
    ["Accuracy", tab("trust"), "tab trust particles against exact check error"],
    ["Pin the probe", () => setProbe({ point: camera.centre, pinned: true }), "control score responsibilities look-up"],
    ["Fit", fitStage, "zoom reset"],
    ["Zoom in", () => zoomStage(1)],
    ["Zoom out", () => zoomStage(-1)],
    ["Projector mode", toggleProjector, "presentation classroom"],
    ["Switch between light and dark", toggleTheme, "theme"],
    [
      "Keep the tools and layers open, or close them",
      () => keepOpen("layers", !usePanels.getState().layers),
      "side bar panel",
    ],
  ];
}

const TIME_ROWS: Row[] = [
  ["Play or pause", togglePlay],
  ["Run backwards", () => play(-1), "reverse rewind"],
  ["To the start", () => stopAt(0)],
  ["To the end", () => stopAt(clockEnd())],
];

const FILE_ROWS: Row[] = [
  ["Problems", dialog("problems"), "saved new duplicate rename delete list backup"],
  ["Open a file", chooseFile, "import load csv json numpy grade"],
  ["Export the problem", () => void exportProblem(), "download save json"],
  ["Figure of the stage", () => exportFigure({ kind: "stage" }), "export svg png picture image paper"],
  ["Figure of the filmstrip", () => exportFigure({ kind: "filmstrip" }), "export svg png picture image paper"],
  ["Paths or a reference set", dialog("data"), "export csv npz data"],
  ["Export for Python", dialog("python"), "numpy pytorch torch module train"],
  ["Flat JSON", exportFlat, "export python"],
  ["Share", dialog("share"), "link embed set a task homework video qr"],
  ["Mark hand-ins", dialog("marking"), "homework solutions students grade"],
];

const HELP_ROWS: Row[] = [
  ["Manual", openManual, "documentation docs tutorial mathematics"],
  ["The paper, recomputed", () => showPage("paper"), "experiments"],
  ["Notation", dialog("notation"), "symbols key diffusion courses beta sigma ddpm"],
  ["Keyboard shortcuts", dialog("help"), "keys help"],
  ["Benchmark", dialog("benchmark"), "speed"],
];

/** The commands that are available for the open problem and lesson. */
export function currentCommands(): Command[] {
  const { problem, pinned, lesson } = useDocument.getState();
  const { layers } = useView.getState();
  const allows = (control?: Control): boolean => !control || isAllowed(lesson?.lesson.steps[lesson.step], control);
  const comparing: Row[] = [
    ["Unpin A", unpin, "compare"],
    ...(lesson ? [] : [["Swap A and B", swapWithPinned, "compare"] as const]),
  ];
  const groups: Record<string, Row[]> = {
    Setting: settingRows(allows, dimensionOf(problem) > 1),
    Edit: [["Undo", undo], ["Redo", redo], ["Pin as A", pinCurrent, "compare"], ...(pinned ? comparing : [])],
    Tool: Object.entries(TOOLS)
      .filter(([tool, { control, suits }]) => tool !== "move" && allows(control) && (suits?.(problem) ?? true))
      .map(([tool, { label }]) => [label, () => selectTool(tool as Tool)]),
    View: viewRows(),
    Layer: Object.entries(LAYERS).map(([layer, { label, meaning }]) => {
      const shown = layers[layer as Layer];
      return [
        `${label}: turn ${shown ? "off" : "on"}`,
        () => setLayers({ [layer]: !shown }),
        `show hide color ${meaning}`,
      ];
    }),
    Time: TIME_ROWS,
    "Curve on the timeline": CURVE_NAMES.map((name) => [GLOSSARY[name].label, () => showCurve(name)]),
    File: FILE_ROWS,
    Preset: [
      ...Object.entries(PRESETS).map(([name, build]): Row => [
        build().name ?? "",
        () => openNamedPreset(name as PresetName),
      ]),
      ["H1 generator", dialog("h1"), "high dimension"],
    ],
    Lesson: Object.entries(COURSE).map(([name, each], n) => [
      `${n + 1}. ${each.title}`,
      () => void openStep({ lesson: each, name }, 0),
      name,
    ]),
    Help: HELP_ROWS,
  };
  return Object.entries(groups).flatMap(([group, rows]) =>
    rows.map(([label, run, words]) => ({ group, label, run, words })),
  );
}

/** The commands that match every word of the query. Commands that match in their label come first. */
export function searchCommands(commands: readonly Command[], query: string): Command[] {
  const wanted = query.toLowerCase().split(/\s+/).filter(Boolean);
  const hasAll = (text: string): boolean => wanted.every((word) => text.toLowerCase().includes(word));
  const rankOf = ({ label }: Command): number =>
    label.toLowerCase().startsWith(wanted.join(" ")) ? 0 : hasAll(label) ? 1 : 2;
  return commands
    .filter(({ group, label, words = "" }) => hasAll(`${group} ${label} ${words}`))
    .sort((a, b) => rankOf(a) - rankOf(b));
}
