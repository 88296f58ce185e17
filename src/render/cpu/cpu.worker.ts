import { serve } from "../../workers/serve.ts";
import { CpuRenderWorker } from "./cpu-render-worker.ts";

serve(new CpuRenderWorker());
