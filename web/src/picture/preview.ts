// The first step: the picture beside its lattice, with crop, threshold and invert.

import { sentenceCase } from "../explore/readouts";
import { type Job, type Lattice, startJob } from "../net";
import { type Bytes, fromBase64 } from "../net/codec";
import { html, setText } from "../ui/dom";
import { paintSlider } from "../ui/slider";
import { CropView, type Square } from "./crop";
import { button, figure, LatticeFigure } from "./parts";

interface Source {
  bytes: Bytes;
  fit: boolean;
  size: number;
  wasConverted: boolean;
}

/** The result of the job "picture". */
interface Preview {
  width: number;
  height: number;
  crop: Square;
  overview: string;
  size: number;
  levels: string;
  threshold: number;
  notes: { text: string; option: string }[];
}

const smallestCrop = 16;
/** Each new crop sends the file again, so that waits for the frame to rest. */
const restMs = 250;

class Slider {
  readonly input = html("input", { type: "range", disabled: "" });
  private readonly value = html("span", { class: "muted", "aria-hidden": "true" });
  readonly element: HTMLElement;

  constructor(
    label: string,
    private readonly unit: string,
    moved: (value: number) => void,
  ) {
    this.element = html("label", { class: "picture-slider" }, label, this.input, this.value);
    this.input.addEventListener("input", () => {
      this.set(this.input.valueAsNumber);
      moved(this.input.valueAsNumber);
    });
  }

  set(value: number, range: { min?: number; max?: number } = {}): void {
    Object.assign(this.input, range, { value, disabled: false });
    paintSlider(this.input);
    setText(this.value, `${value}${this.unit}`);
  }
}

export class PreviewView {
  readonly element: HTMLElement;
  private job?: Job<Preview>;
  private resting = 0;
  private grey?: { size: number; levels: Bytes };
  private thresholdChosen = false;
  private readonly crop = new CropView(() => this.recrop());
  private readonly result = new LatticeFigure("Lattice");
  private readonly side = new Slider("Crop", " pixels", (side) => this.crop.resize(side));
  private readonly threshold = new Slider("Threshold", " of 255", () => {
    this.thresholdChosen = true;
    this.draw();
  });
  private readonly invert = html("input", { type: "checkbox" });
  private readonly notes = html("p", { class: "hint", role: "status" }, "Reading the picture…");
  private readonly buttons: HTMLButtonElement[];

  constructor(
    private readonly source: Source,
    actions: Record<"start" | "match", (lattice: Lattice) => void>,
  ) {
    const withLattice = (act: (lattice: Lattice) => void) => () => {
      const lattice = this.lattice();
      if (lattice) act(lattice);
    };
    this.buttons = [
      button("Start from it", withLattice(actions.start)),
      button("Match this picture", withLattice(actions.match), "primary"),
    ];
    this.invert.addEventListener("change", () => this.draw());
    const invertLabel = html("label", { class: "row" }, this.invert, "Invert");
    this.element = html(
      "div",
      { class: "picture-step" },
      html(
        "div",
        { class: "picture-figures" },
        figure("Picture", this.crop.element, "drag the square"),
        this.result.element,
      ),
      html(
        "div",
        { class: "picture-controls" },
        this.side.element,
        html("div", {}, this.threshold.element, invertLabel),
      ),
      html("footer", {}, this.notes, html("div", { class: "row" }, ...this.buttons)),
    );
    this.read();
  }

  focus(): void {
    this.buttons.at(-1)?.focus();
  }

  cancel(): void {
    clearTimeout(this.resting);
    this.job?.cancel();
  }

  private recrop(): void {
    this.cancel();
    this.source.fit = true;
    this.setCurrent(false);
    this.resting = setTimeout(() => this.read(this.crop.square), restMs);
  }

  /** While the lattice is not that of the square, it is dimmed and cannot be used. */
  private setCurrent(current: boolean): void {
    this.result.element.classList.toggle("stale", !current);
    for (const one of this.buttons) one.disabled = !current;
  }

  private async read(crop?: Square): Promise<void> {
    const { bytes, fit, size, wasConverted } = this.source;
    this.setCurrent(false);
    this.job = startJob<Preview>("picture", { fit, size, crop }, () => {}, bytes);
    const outcome = await this.job.outcome;
    if (outcome.kind === "cancelled") return;
    this.notes.classList.toggle("error", outcome.kind !== "done");
    if (outcome.kind !== "done") return setText(this.notes, sentenceCase(outcome.message));

    const { width, height, overview, threshold, ...preview } = outcome.result;
    this.crop.show(overview, width, height, preview.crop);
    const shorter = Math.min(width, height);
    this.side.set(preview.crop.side, { min: Math.min(smallestCrop, preview.crop.side), max: shorter });
    if (!this.thresholdChosen) this.threshold.set(threshold, { min: 1, max: 255 });
    // The controls show the threshold, and which parts are particles.
    const notes = preview.notes.filter(({ option }) => option !== "threshold" && option !== "invert");
    const texts = notes.map(({ text }) => `${sentenceCase(text)}.`);
    if (wasConverted) texts.unshift(`The browser converted the file to a JPEG of ${width}×${height} pixels.`);
    setText(this.notes, texts.join(" "));
    this.grey = { size: preview.size, levels: fromBase64(preview.levels) };
    this.setCurrent(true);
    this.draw();
  }

  private lattice(): Lattice | undefined {
    if (!this.grey) return undefined;
    const [threshold, inverted] = [this.threshold.input.valueAsNumber, this.invert.checked];
    const sites = this.grey.levels.map((level) => Number(level < threshold !== inverted));
    return { dim: 2, size: this.grey.size, sites };
  }

  private draw(): void {
    const lattice = this.lattice();
    if (!lattice) return;
    const coverage = lattice.sites.reduce((sum, site) => sum + site, 0) / lattice.sites.length;
    const parts = this.source.fit ? `${this.invert.checked ? "light" : "dark"} parts are particles, ` : "";
    this.result.show(lattice, `${parts}coverage ${coverage.toFixed(2)}`);
  }
}
