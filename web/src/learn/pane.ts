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
  /** J(r) of the run. */
  curve?: State["curve"];
  private readonly view: LatticeView;
  private quantity: Quantity = "pattern";
  private title = "";

  constructor(private readonly root: HTMLElement) {
    this.view = new LatticeView(find("figure", root));
  }

  /** Names the run to come, and hides the last one. */
  prepare({ title }: Trial, { quantity, also, theory }: Experiment): void {
    this.quantity = quantity;
    this.rename(title);
    this.root.dataset.state = "waiting";
    for (const row of findAll("[data-quantity]", this.root)) {
      row.hidden = row.dataset.quantity !== quantity && row.dataset.quantity !== also;
      setText(find("dd", row), "…");
    }
    find("[data-theory]", this.root).hidden = !theory;
  }

  rename(title: string): void {
    this.title = title;
    setText(find(".lattice-title", this.root), title);
    this.view.canvas.setAttribute("aria-label", title);
  }

  /** Shows what is known as a run starts. */
  begin({ link, theory, curve }: State): void {
    this.curve = curve;
    if (this.root.dataset.state === "done") this.root.dataset.state = "running";
    find<HTMLAnchorElement>("[data-explore]", this.root).href = `./?${new URLSearchParams(link)}`;
    const wavelength = theory.wavelength ? `${theory.wavelength.toFixed(1)} sites` : "no wavelength";
    setText(find("[data-theory] span", this.root), wavelength);
  }

  draw(frame: Frame): void {
    const [cells] = frame.levels;
    // CGMC has no sites, and its cells are what the lessons are about.
    this.view.draw(frame.reconstructed && cells ? coarseGrid(frame, cells) : fineGrid(frame));
    setText(find("[data-sweeps]", this.root), (frame.steps / frame.sites.length).toFixed(0));
    this.root.dataset.state = "running";
  }

  read(measurement: Measurement): void {
    for (const row of findAll("[data-quantity]:not([hidden])", this.root)) {
      const quantity = row.dataset.quantity as Quantity;
      find("dd", row).dataset.value = String(measurement[quantity]);
      setText(find("dd", row), formatMeasurement(measurement, quantity));
    }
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
