// The plots of an error and of the information loss, against whatever the x axis holds.

import type { Axis, Plot, Series } from "../chart/chart";
import { formatPercent } from "../ui/numbers";
import type { Loss, Observable } from "./types";

/** One method's results along the x axis. */
export interface Line {
  name: string;
  colour: number;
  x: number[];
  points: { observables: Record<string, Observable>; information_loss?: Loss }[];
}

const percent = (share: number | null | undefined) => (share == null ? null : 100 * share);

/** The ends of every error bar. */
export function heights(series: Series[]): number[] {
  return series.flatMap(({ y, error }) =>
    Array.from(y).flatMap((value, i) => [-1, 1].map((sign) => (value ?? 0) + sign * (error?.[i] ?? 0))),
  );
}

/** A logarithmic axis with a tick at each of the values. */
export function axisAt(label: string, values: number[]): Axis {
  const ticks = values.map((value): [number, string] => [
    value,
    String(value < 10 ? Number(value.toPrecision(2)) : Math.round(value)),
  ]);
  return { label, log: true, min: Math.min(...values) / 1.2, max: Math.max(...values) * 1.2, ticks };
}

export function errorPlot(x: Axis, lines: Line[], observable: string, tolerance: number): Plot {
  const series = lines.map(
    ({ points, ...line }): Series => ({
      ...line,
      kind: "dotted-line",
      y: points.map(({ observables }) => percent(observables[observable]?.error)),
      error: points.map(({ observables }) => percent(observables[observable]?.error_stderr)),
    }),
  );
  const allowed = 100 * tolerance;
  const measured =
    document.querySelector(`[name=observable] [value="${observable}"]`)?.textContent ?? observable;
  return {
    x,
    note: `Measured: ${measured}. Bars are one standard error.`,
    // A guide does not stretch an axis, so these ends make room for it.
    y: {
      label: "difference from Metropolis (%)",
      min: 1.15 * Math.min(-allowed, ...heights(series)),
      max: 1.15 * Math.max(1.3 * allowed, ...heights(series)),
    },
    series,
    guides: [
      { y: allowed, label: `tolerance ±${formatPercent(tolerance)}` },
      { y: -allowed, label: "" },
    ],
  };
}

export function lossPlot(x: Axis, lines: Line[]): Plot {
  const series = lines.map(
    ({ points, ...line }): Series => ({
      ...line,
      kind: "dotted-line",
      y: points.map(({ information_loss: loss }) => loss?.value ?? null),
      error: points.map(({ information_loss: loss }) => loss?.stderr ?? null),
    }),
  );
  return { x, y: { label: "nats a site", min: Math.min(0, ...heights(series)) }, series };
}
