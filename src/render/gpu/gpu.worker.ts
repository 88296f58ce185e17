import { serve } from "../../workers/serve.ts";
import { GpuRenderWorker } from "./gpu-render-worker.ts";

serve(new GpuRenderWorker());
