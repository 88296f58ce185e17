import { createRoot } from "react-dom/client";
import { App } from "./app/shell/App.tsx";
import { startLab } from "./app/shell/start.ts";
import "./foundation/theme/theme.css";

const root = document.getElementById("root");
// No top-level await: starting may load a chunk that imports this one, and each would wait for the other forever.
void startLab().finally(() => root && createRoot(root).render(<App />));
