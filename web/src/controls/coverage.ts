import type { Settings } from "./control";

/** A stroke or a file sets the coverage to a count over the sites, whose many digits nobody chose. This shows three. */
export function withShortCoverage<S extends Settings>(settings: S): S {
  const { coverage = "", size, dim } = settings.resolved;
  const particles = Number(coverage) * Number(size) ** Number(dim);
  const counted = coverage.length > 7 && Math.abs(particles - Math.round(particles)) < 1e-6;
  const short = Number(Number(coverage).toPrecision(3));
  if (!counted || short === 1) return settings;
  return { ...settings, resolved: { ...settings.resolved, coverage: String(short) } };
}
