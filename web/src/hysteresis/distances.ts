import { capitalised, colourOf, describeRatio, describeTime, markExactness } from "../study/entrants";
import { find, html } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import type { Loops } from "./types";

export function showDistances({ reference, rows }: Loops): void {
  const lines = [reference, ...rows].map((loop) => {
    const own = loop !== reference;
    const name = capitalised(loop.title);
    const head = { scope: "row", class: `swatch series-${colourOf(loop, rows)}` };
    const figures = [
      formatNumber(loop.up.crossing),
      formatNumber(loop.down.crossing),
      formatNumber(own ? loop.distance : null, 2),
      formatNumber(loop.noise, 2),
      describeTime(loop.cost) + (own ? ` (${describeRatio(loop.cost)})` : ""),
    ];
    return html(
      "tr",
      {},
      html("th", head, name, " ", markExactness(html("span"), loop)),
      ...figures.map((figure) => html("td", {}, figure)),
    );
  });
  find("[data-distances]").replaceChildren(...lines);
}
