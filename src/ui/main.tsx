import { createRoot } from "react-dom/client";
import "./theme/theme.css";
import { App } from "./shell/App.tsx";
import { startLab } from "./shell/start.ts";

const root = document.getElementById("root");
// No top-level await: starting may load a chunk that imports this one, and each would wait for the other forever.
void startLab().finally(() => root && createRoot(root).render(<App />));
