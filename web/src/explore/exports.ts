import type { Chart } from "../chart/chart";
import type { LatticeView } from "../lattice/view";
import type { Session } from "../net";
import { context2d, find, findAll, html } from "../ui/dom";
import { csv, download, pictureOf } from "../ui/files";
import { notify } from "../ui/notices";
import { report } from "./actions";
import type { LatticePanes } from "./panes";
import { initVideo } from "./video";

/** Tried in turn: iOS refuses a canvas of over 4096 × 4096 pixels, and smaller ones when short of memory. */
const maxPictureSides = [8192, 4096, 2048, 1024];
/** Video encoders refuse much larger frames. */
const maxVideoSide = 1024;

export function fileName({ state, frame }: Session, extension: string): string {
  return `nanopattern-${state?.values.seed}-${frame?.steps}.${extension}`;
}

export async function saveState(
  session: Session,
  name = fileName(session, "npz"),
  twin = false,
): Promise<void> {
  const reply = await session.exportState(twin);
  if (reply.file) download(name, reply.file);
  else report(reply);
}

const chosenScale = () => Number(find<HTMLSelectElement>("[name=export-scale]").value);

function chosenViews(lattices: LatticePanes): LatticeView[] {
  const levels = find<HTMLSelectElement>("[name=export-levels]").value.split(" ");
  return levels.map((level) => (level === "fine" ? lattices.fine : lattices.coarse));
}

/** The chosen lattices side by side on one canvas, with square, sharp sites. */
class ExportCanvas {
  readonly canvas: HTMLCanvasElement;
  readonly scale: number;
  /** Says so if the scale is less than the one chosen. */
  readonly note?: string;
  private readonly views: LatticeView[];
  private readonly width: number;

  constructor(lattices: LatticePanes, maxSide: number) {
    this.views = chosenViews(lattices);
    const { width, height } = lattices.fine.canvas;
    const wanted = chosenScale();
    const fits = maxSide / Math.max(width, height);
    this.scale = Math.min(wanted, Math.floor(fits) || fits);
    this.width = Math.round(width * this.scale);
    const gap = 2 * Math.ceil(this.width / 64);
    this.canvas = html("canvas", {
      width: this.views.length * (this.width + gap) - gap,
      height: Math.max(1, Math.round(height * this.scale)),
    });
    if (this.scale < wanted) {
      this.note = `Saved at ${this.scale} pixels a site, the most that fits in ${maxSide} pixels.`;
    }
    this.paint();
  }

  paint(): void {
    const { canvas, width } = this;
    const context = context2d(canvas);
    context.imageSmoothingEnabled = this.scale < 1;
    context.fillStyle = getComputedStyle(document.body).backgroundColor;
    context.fillRect(0, 0, canvas.width, canvas.height);
    for (const [i, view] of this.views.entries()) {
      context.drawImage(view.canvas, i * (canvas.width - width), 0, width, canvas.height);
    }
  }
}

/** Saves the largest picture that `draw` can make in this browser, and shows its note, if it has one. */
async function savePicture(
  name: string,
  draw: (maxSide: number) => { canvas: HTMLCanvasElement; note?: string },
): Promise<void> {
  for (const maxSide of maxPictureSides) {
    try {
      const { canvas, note } = draw(maxSide);
      // iOS frees a canvas's memory late, unless it is emptied.
      download(name, await pictureOf(canvas).finally(() => (canvas.width = 0)));
      if (note) notify(note);
      return;
    } catch {
      // The browser gave no context or no file at this size.
    }
  }
  notify(
    "This browser could not make the picture. Close other tabs to free memory, and try again.",
    "problem",
  );
}

export function initExports(session: Session, lattices: LatticePanes, charts: Chart[]): void {
  const on = (name: string, save: () => unknown) =>
    find(`[data-export=${name}]`).addEventListener("click", save);
  on("png", () => savePicture(fileName(session, "png"), (maxSide) => new ExportCanvas(lattices, maxSide)));
  on("labelled", async () => {
    const { labelledPicture } = await import("./labelled");
    const { state, frame } = session;
    if (!state || !frame) return;
    await savePicture(fileName(session, "labelled.png"), (maxSide) => ({
      canvas: labelledPicture(chosenViews(lattices), chosenScale(), maxSide, state, frame),
      note:
        maxSide === maxPictureSides[0] ? "" : "Saved smaller, since this browser refuses so large a picture.",
    }));
  });
  on("state", () => saveState(session));
  on("twin-state", () => saveState(session, fileName(session, "twin.npz"), true));
  on("csv", () => {
    const header = ["plot", "series", "x_label", "x", "y_label", "y", "spread"];
    download(fileName(session, "csv"), csv([header, ...charts.flatMap((chart) => chart.rows())]));
  });
  initVideo(
    () => new ExportCanvas(lattices, maxVideoSide),
    (extension) => fileName(session, extension),
  );

  const buttons = findAll<HTMLButtonElement>("[data-export]");
  for (const button of buttons) button.disabled = true;
  const stopWaiting = session.on("frame", () => {
    for (const button of buttons) button.disabled = false;
    stopWaiting();
  });
}
