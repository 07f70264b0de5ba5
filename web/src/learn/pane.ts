import { coarseGrid, fineGrid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import type { Frame, State } from "../net";
import { find, findAll, setText } from "../ui/dom";
import {
  type Experiment,
  formatMeasurement,
  type Measurement,
  type Quantity,
  type Trial,
} from "./experiment";

/** One of the two runs on the page: its picture, and the figures beneath it. */
export class Pane {
  private readonly view: LatticeView;
  private quantity: Quantity = "pattern";
  private title = "";

  constructor(private readonly root: HTMLElement) {
    this.view = new LatticeView(find("figure", root));
  }

  /** Names the run to come, and hides the last one. */
  prepare({ title }: Trial, { quantity, theory }: Experiment): void {
    this.quantity = quantity;
    this.title = title;
    this.root.dataset.state = "waiting";
    setText(find(".lattice-title", this.root), title);
    this.view.canvas.setAttribute("aria-label", title);
    for (const row of findAll("[data-quantity]", this.root)) row.hidden = row.dataset.quantity !== quantity;
    find("[data-theory]", this.root).hidden = !theory;
    setText(this.reading(), "…");
  }

  /** Shows what is known as a run starts. */
  begin({ link, theory }: State): void {
    find<HTMLAnchorElement>("[data-explore]", this.root).href = `./?${new URLSearchParams(link)}`;
    setText(find("[data-theory] span", this.root), `${theory.wavelength?.toFixed(1)} sites`);
  }

  draw(frame: Frame): void {
    const [cells] = frame.levels;
    // CGMC has no sites, and its cells are what the lessons are about.
    this.view.draw(frame.reconstructed && cells ? coarseGrid(frame, cells) : fineGrid(frame));
    setText(find("[data-sweeps]", this.root), (frame.steps / frame.sites.length).toFixed(0));
    this.root.dataset.state = "running";
  }

  read(measurement: Measurement): void {
    this.reading().dataset.value = String(measurement[this.quantity]);
    setText(this.reading(), formatMeasurement(measurement, this.quantity));
  }

  /** Shows the last measurement, and says it to a screen reader. */
  finish(measurement: Measurement): void {
    this.read(measurement);
    this.root.dataset.state = "done";
    this.view.canvas.setAttribute(
      "aria-label",
      `${this.title}: ${formatMeasurement(measurement, "pattern")}`,
    );
    setText(find("[data-summary]"), `${this.title}. ${this.label()}: ${this.reading().textContent}.`);
  }

  /** The name of what this step measures. */
  label(): string {
    return find(`[data-quantity=${this.quantity}] dt`, this.root).textContent ?? "";
  }

  private reading(): HTMLElement {
    return find(`[data-quantity=${this.quantity}] dd`, this.root);
  }
}
