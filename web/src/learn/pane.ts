import { coarseGrid, fineGrid, type Grid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import type { Frame } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { formatWavelength } from "../ui/numbers";
import { type Experiment, formatMeasurement, type Measurement, type Quantity, withNaN } from "./experiment";
import { type PaneScene, packGrid, type RunStart, unpackGrid } from "./scene";

/** One of the two runs on the page: its picture, and the figures beneath it. */
export class Pane {
  scene: PaneScene = { title: "" };
  private readonly root: HTMLElement;
  private readonly view: LatticeView;
  private experiment?: Experiment;
  private sweeps = 0;

  /** `changed` is called whenever `scene` has. */
  constructor(
    side: "left" | "right",
    private readonly changed?: () => void,
  ) {
    this.root = find(`[data-trial=${side}]`);
    this.view = new LatticeView(find("figure", this.root));
  }

  /** Names the run to come, and hides the last one. */
  prepare(title: string, experiment: Experiment): void {
    const { quantity, also, theory } = experiment;
    this.experiment = experiment;
    this.scene = { title };
    this.rename(title);
    this.root.dataset.state = "waiting";
    for (const row of findAll("[data-quantity]", this.root)) {
      row.hidden = row.dataset.quantity !== quantity && row.dataset.quantity !== also;
      setText(find("dd", row), "…");
    }
    find("[data-theory]", this.root).hidden = !theory;
  }

  rename(title: string): void {
    this.scene.title = title;
    setText(find(".lattice-title", this.root), title);
    this.view.canvas.setAttribute("aria-label", title);
    this.changed?.();
  }

  /** Shows what is known as a run starts. */
  begin({ epoch, seq, link, theory, curve }: RunStart): void {
    const start = { epoch, seq, link, theory, curve: this.experiment?.potential ? curve : undefined };
    this.scene = { title: this.scene.title, start };
    if (this.root.dataset.state === "done") this.root.dataset.state = "running";
    find<HTMLAnchorElement>("[data-explore]", this.root).href = `./?${new URLSearchParams(link)}`;
    const wavelength = theory.wavelength ? formatWavelength(theory.wavelength) : "no wavelength";
    setText(find("[data-theory] span", this.root), wavelength);
    this.changed?.();
  }

  draw(frame: Frame): void {
    const [cells] = frame.levels;
    // CGMC has no sites, and its cells are what the lessons are about.
    const grid = frame.reconstructed && cells ? coarseGrid(frame, cells) : fineGrid(frame);
    this.drawGrid(grid, frame.steps / frame.sites.length);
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
    const { scene, view, sweeps } = this;
    this.read(measurement);
    scene.end = view.grid && { measurement, sweeps, picture: packGrid(view.grid) };
    this.root.dataset.state = "done";
    view.canvas.setAttribute("aria-label", `${scene.title}: ${formatMeasurement(measurement, "pattern")}`);
    setText(find("[data-summary]"), `${scene.title}. ${this.label()}: ${this.reading("dd")}.`);
    this.changed?.();
  }

  /** Shows what the presenter's pane does, but for the frames of a run under way. */
  mirror(scene: PaneScene, experiment: Experiment): void {
    const { title, start, end } = scene;
    const isOtherCard = experiment !== this.experiment;
    if (!isOtherCard && JSON.stringify(scene) === JSON.stringify(this.scene)) return;
    if (isOtherCard || !start) this.prepare(title, experiment);
    this.rename(title);
    if (start) this.begin(start);
    if (!end) return;
    this.drawGrid(unpackGrid(end.picture), end.sweeps);
    this.finish(withNaN(end.measurement));
  }

  /** The name of what this step measures. */
  label(): string {
    return this.reading("dt");
  }

  private reading(tag: "dt" | "dd"): string {
    return find(`[data-quantity=${this.experiment?.quantity}] ${tag}`, this.root).textContent ?? "";
  }

  private drawGrid(grid: Grid, sweeps: number): void {
    this.view.draw(grid);
    this.sweeps = sweeps;
    setText(find("[data-sweeps]", this.root), sweeps.toFixed(0));
    this.root.dataset.state = "running";
  }
}
