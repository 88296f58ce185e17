import type { ReactNode } from "react";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { useGrading } from "../../views/import/submission.ts";
import { AgreementTable } from "./AgreementTable.tsx";
import { GradeTable } from "./GradeTable.tsx";
import SimulationSettings from "./SimulationSettings.tsx";
import "./accuracy.css";

export default function AccuracyPanel(): ReactNode {
  const submission = useGrading((grading) => grading.submission);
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
