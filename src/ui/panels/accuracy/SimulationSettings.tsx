import { Dices } from "lucide-react";
import type { ReactNode } from "react";
import { setSimulation } from "../../../problem/edits/edit.ts";
import { LIMITS, nextSeed } from "../../../problem/limits.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Select } from "../../foundation/controls/Choices.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { edit } from "../../foundation/state/document.ts";
import { useSimulation } from "../../foundation/state/run.ts";
import { count } from "../../foundation/text/format.ts";
import { IntegratorField, StepsField } from "./FlowFields.tsx";

const PARTICLE_COUNTS = [256, 1024, 4096, 16_384, 65_536, 262_144, LIMITS.particles];

export default function SimulationSettings(): ReactNode {
  const { particles, seed } = useSimulation();
  const counts = Object.fromEntries([...PARTICLE_COUNTS, particles].map((value) => [value, count(value)]));
  const reseed = (): void => edit(setSimulation({ seed: nextSeed(seed) }));
  return (
    <Section term="simulation">
      <IntegratorField />
      <StepsField />
      <Row term="particles">
        <Select
          label="Number of particles"
          options={counts}
          value={String(particles)}
          onChange={(value) => edit(setSimulation({ particles: Number(value) }))}
        />
      </Row>
      <Row term="seed">
        <CountField
          label="Seed"
          value={seed}
          min={0}
          max={LIMITS.seed}
          edit={(value) => setSimulation({ seed: value })}
        />
        <Button icon={Dices} onClick={reseed}>
          New seed
        </Button>
      </Row>
    </Section>
  );
}
