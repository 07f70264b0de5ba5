import type { Series } from "../chart/chart";
import { chartIn } from "../study/charts";
import { colourOf } from "../study/entrants";
import { find, html, setText } from "../ui/dom";
import { CoolingPlots } from "./cooling";
import { axisAt, errorPlot, heights, lossPlot } from "./errors";
import { type Comparison, mainRows } from "./types";

/** Error against q, with the information loss or the cost, for the observable of the user's choice. */
export class Limits {
  private readonly errors = chartIn("error", "Error against q");
  private readonly losses = chartIn("loss", "Information loss against q");
  private readonly cooling = new CoolingPlots();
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
    const measured = (name: string) => c.rows.some((row) => row.observables[name]?.has_figure);
    const name = measured(this.chosen) ? this.chosen : c.headline;
    for (const option of this.select.options) {
      if (option.disabled === measured(option.value)) option.disabled = !option.disabled;
    }
    if (this.select.value !== name) this.select.value = name;
    const limits = c.limits?.filter(({ observable }) => observable === name) ?? [];
    find("[data-readout=limits]").replaceChildren(...limits.map(({ sentence }) => html("p", {}, sentence)));

    const x = axisAt(
      "cell side q",
      c.why.grids.map(({ q }) => q),
    );
    const lines = mainRows(c).map((method) => {
      const points = c.rows.filter((row) => row.key === method.key);
      return { name: method.label, colour: colourOf(method, c.rows), x: points.map(({ q }) => q), points };
    });
    this.errors.draw(errorPlot(x, lines, name, c.tolerance));
    if (c.annealed) {
      this.losses.draw(lossPlot(x, lines));
      this.cooling.draw(c, name);
    } else {
      const series = lines.map(
        ({ points, ...line }): Series => ({
          ...line,
          kind: "dotted-line",
          y: points.map(({ cost }) => cost.relative),
        }),
      );
      const y = { label: "time over Metropolis's", min: 0, max: 1.15 * Math.max(1, ...heights(series)) };
      this.costs.draw({ x, y, series, guides: [{ y: 1, label: "Metropolis" }] });
    }

    const { dynamics, "move-cell": moveCell } = c.reference;
    const moves = `${dynamics} moves${moveCell ? ` with move-cell ${moveCell}` : ""}`;
    const energies = c.annealed ? "" : `; energies are ${c.params.energy}`;
    const behind = c.rows.find((row) => !(row.complete ?? row.steps >= c.steps));
    const running = behind ? ` q=${behind.q} has not finished.` : "";
    setText(
      find("[data-note=error]"),
      `Every q makes the same ${moves}${energies}. Bars are one standard error.${running}`,
    );
  }
}
