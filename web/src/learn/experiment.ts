// One step of a lesson, as templates/internal/lessons describes it, and how its runs settle its question.

import { formatWavelength } from "../ui/numbers";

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

/** What a challenge says of a run. The first that fits counts. */
export interface Hint extends Choice {
  /** `from` and `to` bound the figure itself, instead of right over left. */
  absolute?: boolean;
  /** The least value of the slider that it fits. */
  least?: number;
  met?: boolean;
}

export interface Experiment {
  left: Trial;
  right: Trial;
  quantity: Quantity;
  also?: Quantity;
  theory?: boolean;
  potential?: boolean;
  /** After a change the lattice goes on for `sweeps`. Without them, the run is done again. */
  slider: { name: string; sweeps?: number };
  /** A step has choices, and a challenge has hints. */
  choices?: Choice[];
  hints?: Hint[];
}

export const experimentOf = (card: HTMLElement): Experiment => JSON.parse(card.dataset.experiment ?? "");

/** What has been measured of one run. A figure that cannot be measured is NaN. */
export interface Measurement {
  pattern: string;
  wavelength: number;
  /** The share of proposals that reached the fine level. */
  checks: number;
  /** The share of steps that moved a particle. */
  moves: number;
}

/** JSON holds NaN as null. */
export function withNaN({ pattern, wavelength, checks, moves }: Measurement): Measurement {
  return {
    pattern,
    wavelength: wavelength ?? Number.NaN,
    checks: checks ?? Number.NaN,
    moves: moves ?? Number.NaN,
  };
}

function fits(hint: Hint, quantity: Quantity, left: Measurement, right: Measurement): boolean {
  const { patterns, from, to, absolute } = hint;
  if (patterns && !patterns.includes(right.pattern)) return false;
  if (quantity === "pattern" || !(from || to)) return true;
  const figure = right[quantity] / (absolute ? 1 : left[quantity]);
  return figure >= (from ?? 0) && figure < (to ?? Number.POSITIVE_INFINITY);
}

/** The choice that came true, if any did. */
export function outcomeOf({ quantity, choices }: Experiment, left: Measurement, right: Measurement) {
  return choices?.find((choice) => fits(choice, quantity, left, right));
}

/** What a challenge says of the run that the slider made at this value. */
export function hintFor(
  { quantity, hints }: Experiment,
  left: Measurement,
  right: Measurement,
  value: number,
) {
  return hints?.find((hint) => value >= (hint.least ?? 0) && fits(hint, quantity, left, right));
}

export function formatMeasurement(measurement: Measurement, quantity: Quantity): string {
  if (quantity === "pattern") return measurement.pattern.replace("-", " ");
  const value = measurement[quantity];
  if (Number.isNaN(value)) return "–";
  return quantity === "wavelength" ? formatWavelength(value) : `${(100 * value).toFixed(1)}%`;
}

/** Both measurements in a phrase, such as "27.9 sites on the left, 33.1 sites on the right (+19%)". */
export function contrast({ quantity }: Experiment, left: Measurement, right: Measurement): string {
  const both = `${formatMeasurement(left, quantity)} on the left, ${formatMeasurement(right, quantity)} on the right`;
  const change = Math.round(100 * (right.wavelength / left.wavelength - 1));
  if (quantity !== "wavelength" || Number.isNaN(change)) return both;
  return `${both} (${change < 0 ? "−" : "+"}${Math.abs(change)}%)`;
}
