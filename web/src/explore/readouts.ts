import type { Measures, Session } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { formatCount, formatNumber, formatWavelength } from "../ui/numbers";

/** A screen reader hears of a new pattern at most this often. */
const summaryGapMs = 5000;

export function sentenceCase(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function patternName(pattern: string | null): string {
  return sentenceCase(pattern?.replace("-", " ") ?? "one dimension");
}

function summaryOf({ pattern, wavelength, discs, coverage }: Measures): string {
  const parts = [patternName(pattern)];
  if (discs) parts.push(`${discs.count} of them, about ${Math.round(discs.meanDiameter)} sites across`);
  else if (wavelength && pattern !== "disordered") parts.push(`wavelength ${Math.round(wavelength)} sites`);
  return `${parts.join(", ")}, at ${Math.round(100 * coverage)}% coverage.`;
}

export function showReadout(
  name: string,
  value: string | number | boolean | null,
  text: string,
): HTMLElement {
  const readout = find(`[data-readout=${name}]`);
  readout.dataset.value = String(value ?? "");
  setText(readout, text);
  return readout;
}

/** Speaks when the pattern changes, and keeps the fine lattice's description current. */
function initSummary(session: Session): void {
  let spoken: string | null | undefined;
  let resting = false;
  const speak = () => {
    const { measures } = session;
    if (resting || !measures || measures.pattern === spoken) return;
    spoken = measures.pattern;
    setText(find("[data-summary]"), summaryOf(measures));
    find("[data-level=fine]").setAttribute("aria-label", `Fine lattice: ${patternName(spoken)}`);
    resting = true;
    setTimeout(() => {
      resting = false;
      speak();
    }, summaryGapMs);
  };
  session.on("measures", speak);
}

/** The folded list of all measurements, below the plots. */
function initMeasurements(session: Session): void {
  session.on("measures", ({ measurements }) => {
    for (const element of findAll("[data-measurement]")) {
      const value = measurements[element.dataset.measurement ?? ""];
      element.dataset.value = String(value ?? "");
      element.parentElement?.toggleAttribute("hidden", value == null);
      setText(element, formatNumber(value));
    }
  });
}

/** The line of figures above the lattices. */
export function initReadouts(session: Session): void {
  session.on("frame", ({ steps, coverage, sites }) => {
    const sweeps = steps / sites.length;
    showReadout("steps", steps, formatCount(steps));
    showReadout(
      "sweeps",
      sweeps,
      sweeps < 10 ? (Math.floor(sweeps * 10) / 10).toFixed(1) : formatCount(sweeps),
    );
    showReadout("coverage", coverage, coverage.toFixed(3));
  });
  session.on("measures", ({ pattern, wavelength }) => {
    showReadout("pattern", pattern, patternName(pattern));
    showReadout("wavelength", wavelength, formatWavelength(wavelength, pattern));
  });
  session.on("state", ({ values, method, exact }) => {
    showReadout("method", values.method ?? "", sentenceCase(method));
    const badge = showReadout("exact", exact, exact ? "exact" : "approximate");
    badge.classList.toggle("warn", !exact);
    badge.hidden = false;
  });
  session.on("status", ({ kind }) => {
    if (!session.measures) showReadout("pattern", null, kind === "refused" ? "Not running" : "Waiting…");
  });
  initSummary(session);
  initMeasurements(session);
}
