import { serve } from "../../../workers/serve.ts";
import { AnalysisWorker } from "./analysis-worker.ts";

serve(new AnalysisWorker());
