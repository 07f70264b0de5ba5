import type { Scale } from "../chart/scale";
import { Bitmap } from "../lattice/bitmap";
import { onAppearance } from "../lattice/colours";
import { decodePicture, type Job, startJob, type Thumbnail, type Values } from "../net";
import { html, svg } from "../ui/dom";
import { type Place, rowRatio } from "./plane";

/** The job's result so far. Thumbnails keep their order, and new ones come last. */
interface PhaseMapResult {
  sweeps: number;
  thumbnails: Thumbnail[];
}

const labelHeight = 15;

function paint({ picture, bitmap }: Thumbnail & { bitmap: Bitmap }): void {
  bitmap.paint(decodePicture(picture).sites, picture.size, 1);
}

/** A grid of short runs, which the server or a class fills in. */
export class Thumbnails {
  /** The settings that they show, while there are any. */
  settings?: string;
  /** How the job ended, in a sentence. */
  ending = "";
  coverages: number[] = [];
  betas: number[] = [];
  private made: (Thumbnail & { bitmap: Bitmap })[] = [];
  private job?: Job<PhaseMapResult>;

  constructor(private readonly changed: () => void) {
    onAppearance(() => this.made.forEach(paint));
  }

  get busy(): boolean {
    return this.job !== undefined;
  }

  get progress(): string {
    return `${this.made.length} of ${this.coverages.length * this.betas.length} runs`;
  }

  /** The coverage from one column to the next. */
  private get spacing(): number {
    const [first = 0, second = 1] = this.coverages;
    return second - first;
  }

  /** Shows a grid, with those of its pictures that have been made so far. They keep their order. */
  show(settings: string, coverages: number[], betas: number[], thumbnails: Thumbnail[]): void {
    Object.assign(this, { settings, coverages, betas, ending: "" });
    for (const thumbnail of thumbnails.slice(this.made.length)) {
      const entry = { ...thumbnail, bitmap: new Bitmap(html("canvas")) };
      paint(entry);
      this.made.push(entry);
    }
    this.changed();
  }

  /** Has the server make the runs. */
  async fill(settings: string, values: Values, coverages: number[], betas: number[]): Promise<void> {
    const update = ({ thumbnails }: PhaseMapResult) => this.show(settings, coverages, betas, thumbnails);
    // Coldest first, which fills the map from the top.
    const job = startJob("phase-map", { values, coverages, betas: [...betas].reverse() }, update);
    this.job = job;
    this.show(settings, coverages, betas, []);
    const outcome = await job.outcome;
    if (this.job !== job) return;
    this.job = undefined;
    if (outcome.kind === "done") {
      update(outcome.result);
      const side = this.made[0]?.picture.size;
      this.ending = `Each picture is ${side} × ${side} sites, ${outcome.result.sweeps} sweeps after noise.`;
    } else {
      this.ending = outcome.kind === "cancelled" ? `Stopped after ${this.progress}.` : outcome.message;
    }
    if (this.made.length === 0) this.settings = undefined;
    this.changed();
  }

  stop(): void {
    this.job?.cancel();
  }

  clear(ending = ""): void {
    this.stop();
    Object.assign(this, { job: undefined, settings: undefined, made: [], coverages: [], betas: [], ending });
    this.changed();
  }

  /** The thumbnail whose part of the grid holds a place. */
  at({ coverage, beta }: Place): Thumbnail | undefined {
    return this.made.find(
      (one) =>
        Math.abs(one.coverage - coverage) <= this.spacing / 2 &&
        Math.abs(Math.log(one.beta / beta)) <= 0.55 * Math.log(rowRatio),
    );
  }

  /** The pictures, and apart from them the labels, which go above all else. `awaited` outlines those to come. */
  draw(x: Scale, y: Scale, awaited: boolean): { pictures: SVGElement[]; labels: SVGElement[] } {
    const column = x.place(this.spacing) - x.place(0);
    const row = y.place(1) - y.place(rowRatio);
    const side = Math.max(0, Math.min(column - 4, row - labelHeight - 2));
    const top = (beta: number) => y.place(beta) - (side + labelHeight) / 2 + 2;
    const box = (coverage: number, beta: number) => ({
      x: x.place(coverage) - side / 2,
      y: top(beta),
      width: side,
      height: side,
    });
    const outlines = (awaited ? this.betas : []).flatMap((beta) =>
      this.coverages.map((coverage) =>
        svg("rect", { ...box(coverage, beta), class: "phase-awaited", rx: 3 }),
      ),
    );
    const pictures = this.made.map(({ coverage, beta, picture, bitmap }) => {
      bitmap.canvas.classList.toggle("enlarged", side * devicePixelRatio >= 2 * picture.size);
      return svg("foreignObject", box(coverage, beta), bitmap.canvas);
    });
    // In a window that has narrowed since the grid was chosen, labels may have no space at all.
    const labels = (column < 40 ? [] : this.made).map(({ coverage, beta, pattern }) => {
      const words = pattern.split("-").slice(0, column < 84 ? 1 : 2);
      const label = svg("text", { class: "phase-label", x: x.place(coverage), y: top(beta) + side + 11 });
      label.style.fontSize = `min(1em, ${column / (words.length > 1 ? 8.6 : 6.6)}px)`;
      label.append(words.join(" "));
      return label;
    });
    return { pictures: [...outlines, ...pictures], labels };
  }
}
