import { serve } from "../../workers/serve.ts";
import { DrawsRenderWorker } from "./draws-render-worker.ts";

serve(new DrawsRenderWorker());
