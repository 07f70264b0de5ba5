import { Chart, type Plot } from "../chart/chart";
import { onAppearance } from "../lattice/colours";
import type { Measures, Session, State, Structure } from "../net";
import { find, html, setText } from "../ui/dom";
import { formatCount, formatNumber, formatPercent, formatWavelength, roundDown } from "../ui/numbers";
import { EnergyLog } from "./energy";
import type { History } from "./history";
import { PotentialEditor } from "./potential-editor";

/** A plot, with the figure that stands beside its title. */
type Card = Plot & { note?: string };

const levelName = (cell: number, fine: boolean) => (fine ? "fine" : `q = ${cell}`);

function stagesOf({ acceptance }: Measures, state: State) {
  return (acceptance?.stages ?? []).map((stage, i, all) => ({
    ...stage,
    name: levelName(stage.cell, i === all.length - 1 && state.values.method !== "cgmc"),
  }));
}

function energyPlot(history: History, { energy, sweeps }: Measures): Card {
  const series = history.stretches().map(({ label, ...points }) => ({
    ...points,
    name: label,
    yLabel: `${label} per site`,
    colour: label === "energy" ? 0 : 1,
  }));
  const isCoarse = series.every(({ name }) => name !== "energy");
  return {
    x: { label: "sweeps", min: sweeps === 0 ? 0 : undefined },
    y: { label: `${isCoarse ? "coarse energy" : "energy"} per site` },
    series,
    note: `${energy.toPrecision(4).replace("-", "−")} per site`,
  };
}

function structurePlot({ structure, wavelength, pattern, twin }: Measures, { theory }: State): Card {
  const predicted = theory.wavelength;
  const line = (name: string, { k, s }: Structure) => ({
    name,
    x: k,
    y: s.map((value) => (value > 1e-9 ? value : null)),
  });
  return {
    x: { label: "wave number k (rad/site)", log: true },
    y: { label: "S(k)", log: true },
    series: [line("S", structure), ...(twin ? [line("twin's S", twin.structure)] : [])],
    guides: predicted
      ? [{ x: (2 * Math.PI) / predicted, label: `theory: ${formatWavelength(predicted)}`, low: true }]
      : [],
    note: wavelength
      ? `${pattern === "disordered" ? "peak at" : "wavelength"} ${formatWavelength(wavelength)}`
      : "",
  };
}

function spectrumPlot({ spectrum, structure }: Measures): Card {
  const axes = { x: { label: "kx (rad/site)" }, y: { label: "ky (rad/site)" }, series: [] };
  if (!spectrum || structure.s.every((s) => s === 0)) return axes;
  const { side, kMax: reach, shades, min, max } = spectrum;
  return {
    ...axes,
    heatmap: { label: "S", side, reach, shades, valueOf: (shade) => min * (max / min) ** (shade / 255) },
  };
}

function discsPlot({ discs }: Measures): Card {
  const diameters = discs?.diameters ?? [];
  const width = roundDown(Math.max(10, ...diameters) / 15);
  const counts: number[] = [];
  for (const diameter of diameters) {
    const bin = Math.floor(diameter / width);
    // The server sends a sample when there are many, so each diameter may stand for several discs.
    counts[bin] = (counts[bin] ?? 0) + (discs?.count ?? 0) / diameters.length;
  }
  const y = Array.from(counts, (count) => count ?? 0);
  return {
    x: { label: "diameter (sites)", min: 0 },
    y: { label: "discs" },
    series: [{ name: "discs", kind: "bars", x: y.map((_, bin) => (bin + 0.5) * width), y }],
    note: discs
      ? `${discs.count}, of ${formatNumber(discs.meanDiameter)} ± ${formatNumber(discs.stdDiameter, 2)} sites`
      : "",
  };
}

function acceptancePlot(measures: Measures, state: State): Card {
  const stages = stagesOf(measures, state);
  const y = stages.map(({ reached, passed }) => (100 * passed) / reached);
  const { acceptance } = measures;
  return {
    x: { label: "level", ticks: stages.map(({ name }, i) => [i, name]) },
    y: { label: "passed (%)", min: 0 },
    series: [{ name: stages.map(({ name }) => name).join(", "), kind: "bars", x: y.map((_, i) => i), y }],
    note: acceptance ? `${formatPercent(acceptance.overall)} of all steps` : "",
  };
}

function showStageTable(measures: Measures, state: State): void {
  const cell = (count: number) => html("td", {}, formatCount(count));
  const rows = stagesOf(measures, state).map(({ name, reached, passed }) =>
    html("tr", {}, html("th", { scope: "row" }, name), cell(reached), cell(reached - passed)),
  );
  find(".stages tbody").replaceChildren(...rows);
}

/** Keeps the live plots drawn, and returns them. A card with nothing to show is hidden. */
export function initPlots(session: Session): Chart[] {
  const charts = [new PotentialEditor(find("[data-plot=potential]"), session).chart];
  const card = (name: string, title: string) => {
    const host = find(`[data-plot=${name}]`);
    const chart = new Chart(host, title);
    const note = document.querySelector(`[data-note=${name}]`);
    charts.push(chart);
    return (plot: Card) => {
      chart.draw(plot);
      if (!note) return;
      setText(note, plot.note ?? "");
      const isEmpty = !plot.heatmap && !plot.series.some(({ y }) => Array.from(y).some(Number.isFinite));
      host.closest(".card")?.toggleAttribute("hidden", isEmpty);
    };
  };
  const energy = card("energy", "Energy");
  const structure = card("structure", "Structure factor");
  const spectrum = card("spectrum", "Structure factor in two dimensions");
  const discs = card("discs", "Disc sizes");
  const acceptance = card("acceptance", "Acceptance by level");

  const energies = new EnergyLog(session);
  const draw = () => {
    const { measures, state } = session;
    if (!measures || !state) return;
    energy(energyPlot(energies.of(measures.epoch), measures));
    structure(structurePlot(measures, state));
    spectrum(spectrumPlot(measures));
    discs(discsPlot(measures));
    acceptance(acceptancePlot(measures, state));
    showStageTable(measures, state);
  };
  session.on("measures", draw);
  onAppearance(draw);
  return charts;
}
