import { serve } from "../../workers/serve.ts";
import { Studio } from "../worker/render-worker.ts";

serve(new Studio());
