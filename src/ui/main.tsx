import { createRoot } from "react-dom/client";
import { App } from "./app/shell/App.tsx";
import { startLab } from "./app/shell/start.ts";
// The styles of the first screen. Where two rules are equally specific, the later one wins, so this order matters.
import "./foundation/theme/theme.css";
import "./foundation/controls/controls.css";
import "./foundation/controls/fields.css";
import "./foundation/controls/notices.css";
import "./app/header/header.css";
import "./panels/inspector/inspector.css";
import "./panels/timeline/timeline.css";
import "./app/shell/status-line.css";
import "./panels/sidebar/sidebar.css";
import "./views/probe/probe.css";
import "./views/scene/scenery.css";
import "./views/scene/annotations.css";
import "./views/stage/stage.css";
import "./app/shell/layouts.css";
import "./app/shell/shell.css";

const root = document.getElementById("root");
// Do not use top-level await here. `startLab` may load a chunk that imports this module, and the two modules would then
// wait for each other forever.
void startLab().finally(() => root && createRoot(root).render(<App />));
