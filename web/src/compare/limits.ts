import type { Axis, Series } from "../chart/chart";
import { chartIn } from "../study/charts";
import { colourOf } from "../study/entrants";
import { find, html, setText } from "../ui/dom";
import { formatPercent } from "../ui/numbers";
import { type Comparison, mainRows, type Row } from "./types";

const percent = (share: number | null | undefined) => (share == null ? null : 100 * share);

/** Error and cost against q, for the observable of the user's choice. */
export class Limits {
  private readonly errors = chartIn("error", "Error against q");
  private readonly costs = chartIn("cost", "Cost against q");
  private readonly select = find<HTMLSelectElement>("[name=observable]");
  private chosen = "";
  private last?: Comparison;

  constructor() {
    this.select.addEventListener("change", () => {
      this.chosen = this.select.value;
      if (this.last) this.draw(this.last);
    });
  }

  draw(c: Comparison): void {
    this.last = c;
    const measured = (name: string) => c.rows.some((row) => name in row.observables);
    const name = measured(this.chosen) ? this.chosen : c.headline;
    for (const option of this.select.options) {
      if (option.disabled === measured(option.value)) option.disabled = !option.disabled;
    }
    if (this.select.value !== name) this.select.value = name;
    const limits = c.limits?.filter(({ observable }) => observable === name) ?? [];
    find("[data-readout=limits]").replaceChildren(...limits.map(({ sentence }) => html("p", {}, sentence)));

    const sides = c.why.grids.map(({ q }) => q);
    const x: Axis = {
      label: "cell side q",
      log: true,
      min: Math.min(...sides) / 1.2,
      max: Math.max(...sides) * 1.2,
      ticks: sides.map((q) => [q, String(q)]),
    };
    const lines = (points: (rows: Row[]) => Pick<Series, "y" | "error">): Series[] =>
      mainRows(c).map((method) => {
        const rows = c.rows.filter((row) => row.key === method.key);
        const [colour, sidesRun] = [colourOf(method, c.rows), rows.map(({ q }) => q)];
        return { name: method.label, kind: "dotted-line", colour, x: sidesRun, ...points(rows) };
      });
    const errors = lines((rows) => ({
      y: rows.map((row) => percent(row.observables[name]?.error)),
      error: rows.map((row) => percent(row.observables[name]?.error_stderr)),
    }));
    const costs = lines((rows) => ({ y: rows.map(({ cost }) => cost.relative) }));
    // A guide does not stretch an axis, so these ends make room for it.
    const heights = (series: Series[]) =>
      series.flatMap(({ y, error }) =>
        Array.from(y).flatMap((value, i) => [-1, 1].map((sign) => (value ?? 0) + sign * (error?.[i] ?? 0))),
      );
    const allowed = 100 * c.tolerance;
    this.errors.draw({
      x,
      y: {
        label: "difference from Metropolis (%)",
        min: 1.15 * Math.min(-allowed, ...heights(errors)),
        max: 1.15 * Math.max(1.3 * allowed, ...heights(errors)),
      },
      series: errors,
      guides: [
        { y: allowed, label: `tolerance ±${formatPercent(c.tolerance)}` },
        { y: -allowed, label: "" },
      ],
    });
    this.costs.draw({
      x,
      y: { label: "time over Metropolis's", min: 0, max: 1.15 * Math.max(1, ...heights(costs)) },
      series: costs,
      guides: [{ y: 1, label: "Metropolis" }],
    });
    const { dynamics, "move-cell": moveCell } = c.reference;
    const moves = `${dynamics} moves${moveCell ? ` with move-cell ${moveCell}` : ""}`;
    const behind = c.rows.find((row) => row.steps < c.steps);
    const running = behind ? ` q=${behind.q} has not finished.` : "";
    setText(
      find("[data-note=error]"),
      `Every q makes the same ${moves}; energies are ${c.params.energy}. Bars are one standard error.${running}`,
    );
  }
}
