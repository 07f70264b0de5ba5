// One step of a lesson, as templates/internal/lessons describes it, and how its runs settle its question.

export interface Trial {
  title: string;
  /** Parameters, written as in a link. */
  values: string;
  /** Goes on from the run on the left, where others start from noise. */
  continues?: boolean;
  sweeps: number;
}

export type Quantity = "pattern" | "wavelength" | "checks" | "moves";

export interface Choice {
  text: string;
  patterns?: string[];
  from?: number;
  to?: number;
  usual?: boolean;
}

export interface Experiment {
  left: Trial;
  right: Trial;
  quantity: Quantity;
  theory?: boolean;
  choices: Choice[];
}

/** What has been measured of one run. A figure that cannot be measured is NaN. */
export interface Measurement {
  pattern: string;
  wavelength: number;
  /** The share of proposals that reached the fine level. */
  checks: number;
  /** The share of steps that moved a particle. */
  moves: number;
}

/** The choice that came true, if any did. */
export function outcomeOf(
  { quantity, choices }: Experiment,
  left: Measurement,
  right: Measurement,
): Choice | undefined {
  if (quantity === "pattern") return choices.find(({ patterns }) => patterns?.includes(right.pattern));
  const ratio = right[quantity] / left[quantity];
  return choices.find(({ from = 0, to = Number.POSITIVE_INFINITY }) => ratio >= from && ratio < to);
}

export function formatMeasurement(measurement: Measurement, quantity: Quantity): string {
  if (quantity === "pattern") return measurement.pattern.replace("-", " ");
  const value = measurement[quantity];
  if (Number.isNaN(value)) return "–";
  return quantity === "wavelength" ? `${value.toFixed(1)} sites` : `${(100 * value).toFixed(1)}%`;
}

/** Both measurements in a phrase, such as "27.9 sites on the left, 33.1 sites on the right (+19%)". */
export function contrast({ quantity }: Experiment, left: Measurement, right: Measurement): string {
  const both = `${formatMeasurement(left, quantity)} on the left, ${formatMeasurement(right, quantity)} on the right`;
  const change = Math.round(100 * (right.wavelength / left.wavelength - 1));
  if (quantity !== "wavelength" || Number.isNaN(change)) return both;
  return `${both} (${change < 0 ? "−" : "+"}${Math.abs(change)}%)`;
}
