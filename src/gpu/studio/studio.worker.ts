import { serve } from "../worker-service.ts";
import { Studio } from "./studio.ts";

serve(new Studio());
