import { type Axis, Chart, type Series } from "../chart/chart";
import { chartIn } from "../study/charts";
import { colourOf, referenceColour } from "../study/entrants";
import { find, html, setText } from "../ui/dom";
import type { Branch, Loop, Loops } from "./types";

const exactColour = 4;

type Trace = (branch: Branch, direction: "up" | "down") => Pick<Series, "y" | "error">;

/** A solid line up and a dashed one down, with one entry in the legend. */
function branches(loop: Loop, colour: number, trace: Trace): Series[] {
  return [
    { name: loop.label, colour, x: loop.up.field ?? [], ...trace(loop.up, "up") },
    { name: "", colour, kind: "dashed", x: loop.down.field ?? [], ...trace(loop.down, "down") },
  ];
}

const coverage: Trace = (branch) => ({ y: branch.coverage ?? [], error: branch.stderr ?? [] });

/** The loops, in a chart for each cell side, and the details of the coarsest. */
export class LoopCharts {
  private readonly panels: { box: HTMLElement; title: HTMLElement; chart: Chart }[] = [];
  private readonly gap = chartIn("gap", "Where the loops part");
  private readonly acceptance = chartIn("acceptance", "Acceptance");

  /** `pictured` is the field whose lattices are on show. */
  draw({ fields, reference, rows, exact }: Loops, pictured: number): void {
    const x: Axis = { label: "field h", min: fields[0], max: fields.at(-1) };
    const sides = [...new Set(rows.map(({ q }) => q))];
    const at = (q?: number) => rows.filter((row) => row.q === q);
    while (this.panels.length < sides.length) this.addPanel();
    const equilibrium: Series[] = exact
      ? [{ name: "exact equilibrium", colour: exactColour, x: exact.field, y: exact.coverage }]
      : [];
    this.panels.forEach(({ box, title, chart }, i) => {
      box.hidden = i >= sides.length;
      const note = `Cell side q=${sides[i]}`;
      setText(title, note);
      chart.draw({
        note,
        x: { ...x, label: "field h (solid going up, dashed coming down)" },
        y: { label: "coverage", min: 0, max: 1 },
        guides: [{ x: pictured, label: "" }],
        series: [
          ...equilibrium,
          ...branches(reference, referenceColour, coverage),
          ...at(sides[i]).flatMap((row) => branches(row, colourOf(row, rows), coverage)),
        ],
      });
    });

    const q = sides.at(-1);
    const gap: Trace = (branch, direction) => ({
      y: branch.coverage?.map((value, i) => value - (reference[direction].coverage?.[i] ?? value)) ?? [],
    });
    this.gap.draw({
      x,
      y: { label: `gap in coverage at q=${q}` },
      series: at(q).flatMap((row) => branches(row, colourOf(row, rows), gap)),
    });
    this.acceptance.draw({
      x,
      y: { label: `moves a step at q=${q}`, log: true },
      series: [reference, ...at(q)].map((loop) => ({
        name: loop.label,
        colour: colourOf(loop, rows),
        x: loop.up.field ?? [],
        y: loop.up.acceptance ?? [],
      })),
    });
  }

  private addPanel(): void {
    const [title, host] = [html("h2"), html("div")];
    const box = html("div", {}, title, host);
    find("[data-loops]").append(box);
    this.panels.push({ box, title, chart: new Chart(host, "Coverage against field") });
  }
}
