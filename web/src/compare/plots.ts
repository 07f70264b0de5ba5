import type { Series } from "../chart/chart";
import { chartIn } from "../study/charts";
import { colourOf, referenceColour } from "../study/entrants";
import { find, html, setText } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import { type Comparison, mainRows } from "./types";

function curves(c: Comparison, name: string): Series[] {
  return mainRows(c).flatMap((row, i) => {
    const curve = row.curves?.[name];
    if (!curve) return [];
    const { x, value, stderr, reference, reference_stderr } = curve;
    const own = { name: row.label, colour: colourOf(row, c.rows), x, y: value, error: stderr };
    const metropolis = {
      name: "Metropolis",
      colour: referenceColour,
      x,
      y: reference,
      error: reference_stderr,
    };
    return i === 0 ? [metropolis, own] : [own];
  });
}

/** The curves behind the verdicts, and the plots that explain them. */
export class Plots {
  private readonly structure = chartIn("structure_factor", "Structure factor");
  private readonly histogram = chartIn("histogram", "Cell coverage");
  private readonly potential = chartIn("potential", "What cells make of the potential");
  private readonly energy = chartIn("energy", "The error in one move's energy");
  private readonly acceptance = chartIn("acceptance", "Acceptance at each level");

  draw(c: Comparison): void {
    this.structure.draw({
      x: { label: "k (radians a site)", log: true },
      y: { label: "S(k)", log: true },
      series: curves(c, "structure_factor"),
    });
    this.histogram.draw({
      x: { label: `coverage of a cell of side ${c.q}`, min: 0, max: 1 },
      y: { label: "share of cells", min: 0 },
      series: curves(c, "histogram"),
    });
    this.drawWhy(c);
    this.drawAcceptance(c);
  }

  private drawWhy({ why: { potential, energy_errors: errors, grids } }: Comparison): void {
    const x = potential.r;
    this.potential.draw({
      x: { label: "distance from the middle of a cell (sites)" },
      y: { label: "coupling" },
      series: [
        { name: "J", colour: referenceColour, x, y: potential.j },
        { name: "J̄", colour: 1, x, y: potential.j_bar },
        { name: "J − J̄", colour: 2, x, y: potential.difference },
      ],
    });
    this.energy.draw({
      x: { label: "β(ΔH − ΔH̄)" },
      y: { label: "density" },
      series: [{ name: "", kind: "bars", colour: 2, x: errors.x ?? [], y: errors.density ?? [] }],
      empty: "No move would change this lattice.",
    });
    setText(
      find("[data-note=energy]"),
      `Root mean square ${formatNumber(errors.rms, 2)}, over ${errors.samples} proposals on Metropolis's lattices. ` +
        "Beyond about 1, the coarse level misjudges moves.",
    );
    const exact = grids.some(({ information_loss: loss }) => loss !== null);
    find("[data-exact-loss]").hidden = !exact;
    find("[data-grids]").replaceChildren(
      ...grids.map(({ q, epsilon, information_loss: loss }) =>
        html(
          "tr",
          {},
          html("th", { scope: "row" }, String(q)),
          ...(exact ? [epsilon, loss] : [epsilon]).map((figure) => html("td", {}, formatNumber(figure))),
        ),
      ),
    );
  }

  private drawAcceptance(c: Comparison): void {
    const ticks: [number, string][] = [];
    let next = 0;
    const series = [c.reference, ...mainRows(c)].map((outcome): Series => {
      const { levels, cells } = outcome.acceptance;
      const x = cells.map((_, level) => next + level);
      const name = (q: number, level: number) =>
        outcome.method !== "cgmc" && level === cells.length - 1 ? "fine" : `q=${q}`;
      ticks.push(...cells.map((q, level): [number, string] => [next + level, name(q, level)]));
      next += cells.length + 0.5;
      const y = levels.map((rate) => (rate === null ? null : 100 * rate));
      return { name: outcome.label, kind: "bars", colour: colourOf(outcome, c.rows), x, y };
    });
    this.acceptance.draw({ x: { label: "level", ticks }, y: { label: "passes (%)" }, series });
  }
}
