import { serve } from "../../workers/serve.ts";
import { Analyst } from "./analysis-worker.ts";

serve(new Analyst());
