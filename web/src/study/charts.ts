import { Chart } from "../chart/chart";
import { find } from "../ui/dom";

/** The chart in the element that the template names. */
export function chartIn(name: string, title: string): Chart {
  return new Chart(find(`[data-plot=${name}]`), title);
}
