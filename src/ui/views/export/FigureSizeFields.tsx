import type { ReactNode } from "react";
import { isSame } from "../../../problem/problem.ts";
import { Segmented, Select } from "../../foundation/controls/Choices.tsx";
import { CountField, NumberField } from "../../foundation/controls/NumberField.tsx";
import { changeFigure, changeUnit, FIGURE_SIZES, useFigureSettings } from "./figure-settings.ts";
import { dotsPerUnit, FIGURE_PIXELS, type Unit } from "./print-size.ts";

const UNITS = { mm: "mm", in: "inches", px: "pixels" };

export function FigureSizeFields(): ReactNode {
  const settings = useFigureSettings();
  const { width, height, unit, resolution } = settings;
  const [min, max] = [FIGURE_PIXELS.least, FIGURE_PIXELS.most].map((dots) => dots / dotsPerUnit(settings));
  const chosen = Object.keys(FIGURE_SIZES).find((name) => isSame(FIGURE_SIZES[name], { width, height, unit })) ?? "";
  const finest = Math.floor(Math.min(1200, (resolution * max) / Math.max(width, height)));
  return (
    <>
      <Segmented
        label="Size"
        options={Object.fromEntries(Object.keys(FIGURE_SIZES).map((name) => [name, name]))}
        value={chosen}
        onChange={(name) => changeFigure({ ...FIGURE_SIZES[name], resolution: Math.min(resolution, 1000) })}
      />
      <div className="fields pairs">
        <NumberField
          label="Width"
          prefix="width"
          value={width}
          min={min}
          max={max}
          onChange={(value) => changeFigure({ width: value })}
        />
        <NumberField
          label="Height"
          prefix="height"
          value={height}
          min={min}
          max={max}
          onChange={(value) => changeFigure({ height: value })}
        />
        <Select<Unit> label="Unit" options={UNITS} value={unit} onChange={changeUnit} />
        {unit !== "px" && (
          <CountField
            label="Dots per inch"
            prefix="dpi"
            value={resolution}
            min={72}
            max={finest}
            onChange={(value) => changeFigure({ resolution: value })}
          />
        )}
      </div>
    </>
  );
}
