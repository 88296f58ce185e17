import type { ReactNode } from "react";
import { AgreementTable } from "./AgreementTable.tsx";
import { SimulationSettings } from "./SimulationSettings.tsx";
import "./trust.css";
import { useImports } from "../import/incoming.ts";
import { GradeTable } from "./GradeTable.tsx";
import { Allowed } from "../controls/Allowed.tsx";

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
