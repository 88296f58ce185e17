import type { ReactNode } from "react";
import type { Size } from "../../foundation/geometry/camera.ts";
import { useTimeScale } from "../../foundation/state/document.ts";
import { fieldText } from "../../foundation/text/format.ts";
import type { ChartData } from "../charts/figure-request.ts";
import { horizontalScale, SeriesKey, SeriesMarks, ticksAlong, ticksOn, valueScale } from "../charts/SeriesMarks.tsx";
import { translate } from "../scene/Handle.tsx";
import { FigureSheet, layOutFigure, PlotAxes, type FigureLabels } from "./FigureParts.tsx";

interface ChartFigureProps {
  readonly chart: ChartData;
  readonly size: Size;
  readonly labels: FigureLabels;
  readonly legend: boolean;
}

export function ChartFigure({
  chart: { series, xName, xTicks, ...values },
  size,
  labels,
  legend,
}: ChartFigureProps): ReactNode {
  const listed = legend && series.length > 1 ? series.filter(({ unlisted }) => !unlisted) : [];
  const items = listed.map((of) => ({
    label: of.name.replace(/^[AB](?= |$)/, (slot) => (slot === "A" ? labels.nameA : labels.nameB)),
    mark: (
      <g transform="translate(-7)">
        <SeriesKey of={of} />
      </g>
    ),
  }));
  const layout = layOutFigure(size, labels, items);
  const { plots } = layout;
  const times = useTimeScale();
  const x = horizontalScale(series, [0, plots.width], xTicks);
  const y = valueScale(series, [plots.height, 0], values);

  return (
    <FigureSheet size={size} labels={labels} layout={layout}>
      <g transform={translate(plots)}>
        <PlotAxes
          box={plots}
          columns={ticksAlong(x, 80, xTicks, xName ? undefined : times)}
          rows={ticksOn(y, Math.max(plots.height / 50, 2)).map((value) => ({ at: y(value), text: fieldText(value) }))}
        />
        <SeriesMarks series={series} x={x} y={y} />
      </g>
    </FigureSheet>
  );
}
