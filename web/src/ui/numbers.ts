export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** A number for reading: `digits` significant figures, a true minus sign, and a dash for none. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value == null || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  const text =
    size >= 1e6 || (size > 0 && size < 1e-4)
      ? Number(value.toPrecision(digits)).toExponential().replace("+", "")
      : String(rounded);
  return text.replaceAll("-", "−");
}

/** The decimals that show the first digit of a standard error, as in the server's sentences. */
export function decimalsFor(stderr: number): number {
  return stderr > 0 ? clamp(-Math.floor(Math.log10(stderr / 0.95)), 0, 6) : 1;
}

/** A whole number in groups of three, split by thin spaces, which no language reads as a decimal mark. */
export function formatCount(value: number): string {
  return String(Math.floor(value)).replace(/\B(?=(\d{3})+$)/g, "\u202f");
}

export function formatPercent(share: number): string {
  return `${formatNumber(100 * share, 2)}%`;
}

export function formatWavelength(wavelength: number | null, pattern?: string | null): string {
  // A faint ring, or one of a very fine structure, is not a pattern that the eye sees.
  if (!wavelength || pattern === "disordered") return "–";
  return `${wavelength < 100 ? wavelength.toFixed(1) : formatNumber(wavelength)} sites`;
}

/** The largest of 1, 2 or 5 times a power of ten that does not exceed `limit`. */
export function roundDown(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

/** Reads what the server's ParseNumber does: 0.6, 0,6 or 5e7, but not the ambiguous 50,000. NaN otherwise. */
export function parseNumber(text: string): number {
  const typed = text.trim().replace("−", "-");
  const plain = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(typed);
  const ambiguous = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(typed);
  const value = Number(typed.replace(",", "."));
  return plain && !ambiguous && Number.isFinite(value) ? value : Number.NaN;
}
