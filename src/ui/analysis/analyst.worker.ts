import { serve } from "../../gpu/worker-service.ts";
import { Analyst } from "./analyst.ts";

serve(new Analyst());
