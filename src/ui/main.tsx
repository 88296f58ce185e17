import { createRoot } from "react-dom/client";
import "./theme/theme.css";
import { App } from "./shell/App.tsx";
import { startLab } from "./shell/start.ts";

const root = document.getElementById("root");
await startLab();
if (root) createRoot(root).render(<App />);
