import type { ReactNode } from "react";
import { AgreementTable } from "./AgreementTable.tsx";
import { SimulationSettings } from "./SimulationSettings.tsx";
import "./trust.css";

export default function TrustPanel(): ReactNode {
  return (
    <>
      <SimulationSettings />
      <AgreementTable />
    </>
  );
}
