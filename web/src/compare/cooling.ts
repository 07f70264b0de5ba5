import type { Plot } from "../chart/chart";
import { chartIn } from "../study/charts";
import { colourOf } from "../study/entrants";
import { find, setText } from "../ui/dom";
import { axisAt, errorPlot, type Line, lossPlot } from "./errors";
import { type AnnealedPoint, type Comparison, mainRows, type Row } from "./types";

/** The slow cooling's error and information loss, against β and against its length. */
export class CoolingPlots {
  private readonly errorByBeta = chartIn("error-beta", "Error against β");
  private readonly lossByBeta = chartIn("loss-beta", "Information loss against β");
  private readonly errorByLength = chartIn("error-length", "Error against the length of the cooling");
  private readonly lossByLength = chartIn(
    "loss-length",
    "Information loss against the length of the cooling",
  );

  draw(c: Comparison, observable: string): void {
    const rows = mainRows(c);
    const lines = (
      pointsOf: (row: Row) => AnnealedPoint[] | null | undefined,
      x: "beta" | "sweeps",
    ): Line[] =>
      rows.map((row) => {
        const points = pointsOf(row) ?? [];
        return { name: row.title, colour: colourOf(row, c.rows), x: points.map((point) => point[x]), points };
      });
    setText(find("[data-readout=onset]"), c.onset ?? "");

    const [byBeta, beta] = [
      lines((row) => row.by_beta, "beta"),
      { label: "β", min: 0, max: 1.03 * c.params.beta || 1 },
    ];
    const onset = rows[0]?.complete ? rows[0].fails_from : null;
    const empty = c.progress < 1 ? "This comes with the slowest cooling." : "There is nothing to compare.";
    const marked = (plot: Plot): Plot => ({
      ...plot,
      guides: [...(plot.guides ?? []), ...(onset == null ? [] : [{ x: onset, label: "starts to fail" }])],
      empty,
    });
    this.errorByBeta.draw(marked(errorPlot(beta, byBeta, observable, c.tolerance)));
    this.lossByBeta.draw(marked(lossPlot(beta, byBeta)));

    const byLength = lines((row) => row.by_length, "sweeps");
    const length = axisAt("length of the cooling (sweeps)", byLength[0]?.x ?? [1]);
    this.errorByLength.draw(errorPlot(length, byLength, observable, c.tolerance));
    this.lossByLength.draw(lossPlot(length, byLength));
  }
}
