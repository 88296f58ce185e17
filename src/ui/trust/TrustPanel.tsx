import type { ReactNode } from "react";
import { Allowed } from "../controls/Allowed.tsx";
import { useImports } from "../import/incoming.ts";
import { AgreementTable } from "./AgreementTable.tsx";
import { GradeTable } from "./GradeTable.tsx";
import { SimulationSettings } from "./SimulationSettings.tsx";
import "./trust.css";

export default function TrustPanel(): ReactNode {
  const submission = useImports((imports) => imports.submission);
  return (
    <>
      {submission && <GradeTable submission={submission} />}
      <Allowed control="simulation">
        <SimulationSettings />
      </Allowed>
      <AgreementTable />
    </>
  );
}
