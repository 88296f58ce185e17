import { Fragment, useState, type ReactNode } from "react";
import { clamp, largest, range } from "../../../math/linalg/vector.ts";
import { blocksOf, blockStiffness, horizonOf } from "../../../math/model.ts";
import { moveRelease, releaseOf, setBlockStiffness } from "../../../problem/edits/blocks.ts";
import { NumberField } from "../../foundation/controls/NumberField.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { useEditSession } from "../../foundation/controls/use-edit-session.ts";
import { useSliding } from "../../foundation/controls/use-sliding.ts";
import { useDocument, useTimeScale } from "../../foundation/state/document.ts";

/**
 * Edits the stiffness β of each block of coordinates. Each block has one value before the release time, at which the
 * stiffness changes, and one value after it.
 */
export function BlockEditor(): ReactNode {
  const problem = useDocument((state) => state.problem);
  const { breaks, intervals } = problem.protocol;
  const { textOf } = useTimeScale();
  const count = intervals.length;
  // If β is the same in every interval, the release time cannot be read from the protocol, so it is remembered here.
  const [wanted, setWanted] = useState(Math.floor(count / 2));
  const release = releaseOf(problem) ?? Math.min(wanted, count - 1);
  const session = useEditSession({ edit: moveRelease }, (index: number) => index, true);
  const blocks = blocksOf(problem);
  const top = largest(blocks.flatMap((block) => intervals.map(({ beta }) => blockStiffness(beta, block)))) || 1;
  const sides = { before: range(Math.max(release, 1)), after: range(count).slice(release) };
  const drag = (index: number): void => {
    const inside = clamp(index, 1, count - 1);
    setWanted(inside);
    session.show(inside);
  };
  const sliding = useSliding({ ...session, show: drag });

  return (
    <Section
      term="blockStiffness"
      aside={count > 1 && <span className="note">release at {textOf(breaks[release])}</span>}
    >
      <div className="block-strips">
        <span>Release</span>
        <input
          className="slider"
          type="range"
          aria-label="Release time"
          aria-valuetext={textOf(breaks[release])}
          disabled={count === 1}
          min={0}
          max={count}
          value={release}
          {...sliding}
        />
        <span className="note">before</span>
        <span className="note">after</span>
        {blocks.map((block) => (
          <Fragment key={block.first}>
            <span title={block.name}>{block.name}</span>
            <div className="strip" aria-hidden>
              {intervals.map(({ beta }, k) => (
                <i
                  key={k}
                  style={{
                    flex: (breaks[k + 1] - breaks[k]) / horizonOf(problem.protocol),
                    opacity: blockStiffness(beta, block) / top,
                  }}
                />
              ))}
            </div>
            {Object.entries(sides).map(([side, members]) => (
              <NumberField
                key={side}
                label={`Stiffness of ${block.name} ${side} the release`}
                value={blockStiffness(intervals[members[0]].beta, block)}
                min={0}
                edit={(value) => setBlockStiffness(members, block, value)}
              />
            ))}
          </Fragment>
        ))}
      </div>
    </Section>
  );
}
