import { Chart } from "../chart/chart";
import { Controls } from "../controls/controls";
import { potentialPlot } from "../explore/potential";
import type { Refusal, State } from "../net";
import { find, findAll } from "../ui/dom";
import type { Experiment } from "./experiment";

type Moved = (value: string) => Promise<Refusal[]>;

/** The slider that a step hands over, and J(r). The page has one of these, which goes from card to card. */
export class SliderPanel {
  private readonly root = find("[data-slider-panel]");
  private readonly plot = find("[data-plot=potential]", this.root);
  private readonly chart = new Chart(this.plot, "Potential");
  private readonly controls = new Controls(this.root, (values) => this.moved?.(values[this.name] ?? ""));
  private name = "";
  private moved?: Moved;

  /** Without `moved`, the slider only shows what the presenter does. */
  attach(card: HTMLElement, { slider, potential }: Experiment, moved?: Moved): void {
    this.controls.readOnly = !moved;
    this.name = slider.name;
    this.moved = moved;
    for (const row of findAll("[data-slider]", this.root)) row.hidden = row.dataset.slider !== slider.name;
    this.plot.hidden = !potential;
    this.controls.refuse([]);
    find("[data-slider-place]", card).append(this.root);
  }

  /** As in "β = 0.1". */
  describe(value: string): string {
    return `${find(`[data-slider=${this.name}] .symbol`, this.root).textContent} = ${value}`;
  }

  showValue(value: string): void {
    this.controls.show({ values: { [this.name]: value }, resolved: {} });
  }

  /** Shows the settings of the run on the right, and its J(r) against that on the left. */
  show(state: State, left?: State["curve"]): void {
    this.controls.show(state);
    if (this.plot.hidden) return;
    const plot = potentialPlot(state.curve);
    if (left) plot.series.push({ name: "on the left", kind: "dashed", colour: 5, x: left.r, y: left.j });
    this.chart.draw(plot);
  }
}
