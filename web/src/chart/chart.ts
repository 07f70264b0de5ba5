import { html, oncePerFrame, setAttributes, setText, svg } from "../ui/dom";
import { clamp, formatNumber } from "../ui/numbers";
import { axes, fitScales, guides, type Plot, text } from "./frame";
import { cellsOf, HeatmapLayer } from "./heatmap";
import { legendEntry, legendOf } from "./legend";
import { type Format, saveControl } from "./save";
import type { Axis, Scale } from "./scale";
import { type Point, pointsOf, type Series, shapesOf } from "./shapes";
import { withStyles } from "./styles";

export type { Axis, Plot, Series };

interface PlacedPoint extends Point {
  series: string;
  /** A heatmap's value here. */
  value?: number;
  left: number;
  top: number;
}

const holdsData = ({ kind }: Series) => kind !== "area";

const unseenDelayMs = 1500;
let chartCount = 0;

/** An SVG chart that fills its host, in the theme's colours. The pointer or the arrow keys read values off it. */
export class Chart {
  private plot?: Plot;
  private scales?: { x: Scale; y: Scale };
  private placed: PlacedPoint[] = [];
  private pointer?: { left: number; top: number };
  private onScreen = false;
  private waiting = 0;
  private readonly clipId = `chart-clip-${chartCount++}`;
  readonly picture: SVGSVGElement;
  private readonly saver: HTMLElement;
  private readonly legend = html("div", { class: "chart-legend" });
  private readonly tip = html("div", { class: "chart-tip" });
  private readonly cursor = svg("circle", { class: "cursor" });
  private readonly heatmap = new HeatmapLayer();
  private readonly redraw = oncePerFrame(() => this.render());

  /** `title` names the chart to a screen reader, in exported data and in a saved figure. */
  constructor(
    private readonly host: HTMLElement,
    private readonly title: string,
  ) {
    this.picture = svg("svg", { role: "img", "aria-label": title, tabindex: 0 });
    host.classList.add("chart");
    this.saver = saveControl(title, (format) => this.save(format));
    host.append(this.picture, this.legend, this.tip, this.saver);
    new ResizeObserver(this.redraw).observe(this.picture);
    new IntersectionObserver((entries) => {
      this.onScreen = entries.at(-1)?.isIntersecting ?? false;
      this.redraw();
    }).observe(host);
    this.listen();
  }

  /** Replaces the plot. It is drawn at the next animation frame, or less often while out of sight. */
  draw(plot: Plot): void {
    const first = !this.plot;
    this.plot = plot;
    if (this.onScreen || first) this.redraw();
    else this.waiting ||= setTimeout(this.redraw, unseenDelayMs);
  }

  /** The data as rows of chart, series, x label, x, y label, y and error. */
  rows(): (string | number)[][] {
    if (!this.plot) return [];
    const { x, y, series, heatmap } = this.plot;
    if (heatmap) {
      return cellsOf(heatmap).map((cell) => [
        this.title,
        `${y.label} = ${formatNumber(cell.y, 6).replace("−", "-")}`,
        x.label,
        cell.x,
        heatmap.label,
        cell.value,
        "",
      ]);
    }
    return series
      .filter(holdsData)
      .flatMap((one) =>
        pointsOf(one).map((p) => [
          this.title,
          one.name,
          x.label,
          p.x,
          one.yLabel ?? y.label,
          p.y,
          one.error ? p.error : "",
        ]),
      );
  }

  /** The data coordinates under a pointer, if it is within the axes. */
  locate(event: MouseEvent): { x: number; y: number } | undefined {
    const { left, top } = this.pixelOf(event);
    if (!this.scales?.x.covers(left) || !this.scales.y.covers(top)) return undefined;
    return { x: this.scales.x.valueAt(left), y: this.scales.y.valueAt(top) };
  }

  /** Extra SVG to draw beneath the series, such as thumbnails, placed with the scales of each redraw. */
  underlay?: (x: Scale, y: Scale) => SVGElement[];

  /** Called after each redraw with its scales, to place controls over the picture. */
  drawn?: (x: Scale, y: Scale) => void;

  /** Where a pointer is in the picture, in the pixels of the scales. */
  pixelOf(event: MouseEvent): { left: number; top: number } {
    const box = this.picture.getBoundingClientRect();
    return { left: event.clientX - box.left, top: event.clientY - box.top };
  }

  private listen(): void {
    const point = (pointer?: { left: number; top: number }) => {
      this.pointer = pointer;
      this.showNearest();
    };
    this.picture.addEventListener("pointermove", (event) => point(this.pixelOf(event)));
    this.picture.addEventListener("pointerleave", () => point());
    this.picture.addEventListener("focus", () => this.tip.setAttribute("role", "status"));
    this.picture.addEventListener("blur", () => {
      this.tip.removeAttribute("role");
      point();
    });
    this.picture.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      const current = this.nearest();
      const index = current ? this.placed.indexOf(current) + direction : 0;
      point(this.placed[clamp(index, 0, this.placed.length - 1)]);
    });
  }

  private render(): void {
    const { plot } = this;
    clearTimeout(this.waiting);
    this.waiting = 0;
    if (!plot) return;
    this.legend.replaceChildren(...legendOf(plot.series).map(legendEntry));
    const { width, height } = this.picture.getBoundingClientRect();
    if (width === 0) return;
    const points = plot.series
      .filter(holdsData)
      .flatMap((one) => pointsOf(one).map((p) => ({ ...p, series: one.name })));
    const isEmpty = !points.some((p) => Number.isFinite(p.y));
    this.saver.hidden = isEmpty && !plot.heatmap && !this.underlay;
    if (plot.empty && isEmpty) {
      this.picture.replaceChildren(text(width / 2, height / 2, "middle", plot.empty));
      this.placed = [];
      this.showNearest();
      return;
    }
    const { x, y, parts } = this.layOut(plot, width, height, this.clipId);
    this.scales = { x, y };
    this.picture.replaceChildren(...parts, this.cursor);
    this.drawn?.(x, y);
    const cells = plot.heatmap
      ? cellsOf(plot.heatmap).map((cell) => ({ ...cell, error: 0, series: "" }))
      : [];
    this.placed = [...points, ...cells]
      .map((p) => ({ ...p, left: x.place(p.x), top: y.place(p.y) }))
      .filter((candidate) => x.covers(candidate.left) && y.covers(candidate.top));
    this.showNearest();
  }

  private layOut(plot: Plot, width: number, height: number, clipId: string) {
    const { x, y } = fitScales(plot, width, height);
    const frame = {
      x: x.from,
      y: y.to - 4,
      width: Math.max(0, x.to - x.from + 4),
      height: Math.max(0, y.from - y.to + 6),
    };
    const series = withStyles(plot.series).map((one) =>
      svg("g", { class: `series-${one.style.colour}` }, ...shapesOf(one, x, y)),
    );
    const parts = [
      svg("clipPath", { id: clipId }, svg("rect", frame)),
      ...axes(plot, x, y),
      plot.heatmap ? this.heatmap.draw(plot.heatmap, x, y) : "",
      svg("g", { "clip-path": `url(#${clipId})` }, ...(this.underlay?.(x, y) ?? []), ...series),
      ...guides(plot, x, y),
    ];
    return { x, y, parts };
  }

  private async save(format: Format): Promise<void> {
    const { saveFigure } = await import("./figure");
    const { plot, host, title } = this;
    if (!plot) return;
    const saved = saveFigure(format, {
      host,
      title,
      plot,
      layOut: (width, height) => this.layOut(plot, width, height, "frame"),
    });
    // The figure has borrowed the chart's canvases.
    this.render();
    await saved;
  }

  private nearest(): PlacedPoint | undefined {
    const { pointer } = this;
    if (!pointer || this.placed.length === 0) return undefined;
    const distance = (candidate: PlacedPoint) =>
      Math.hypot(4 * (candidate.left - pointer.left), candidate.top - pointer.top);
    return this.placed.reduce((best, candidate) => (distance(candidate) < distance(best) ? candidate : best));
  }

  private showNearest(): void {
    const candidate = this.nearest();
    setAttributes(this.cursor, { cx: candidate?.left ?? 0, cy: candidate?.top ?? 0, r: candidate ? 4 : 0 });
    setText(this.tip, candidate && this.plot ? describe(candidate, this.plot) : "");
    if (!candidate) return;
    const above = candidate.top + this.legend.offsetHeight - this.tip.offsetHeight - 10;
    const left = clamp(
      candidate.left - this.tip.offsetWidth / 2,
      0,
      this.host.clientWidth - this.tip.offsetWidth,
    );
    Object.assign(this.tip.style, { left: `${left}px`, top: `${above}px` });
  }
}

function describe(point: PlacedPoint, { x, y, series, heatmap }: Plot): string {
  const where = x.ticks?.find(([value]) => value === point.x)?.[1] ?? formatNumber(point.x, 4);
  const error = point.error ? ` ± ${formatNumber(point.error, 2)}` : "";
  const yLabel = series.find((one) => one.name === point.series)?.yLabel ?? y.label;
  const name = series.some((one) => one.name !== point.series) && point.series ? `${point.series}\n` : "";
  const value = heatmap ? `\n${heatmap.label}: ${formatNumber(point.value, 2)}` : "";
  return `${name}${x.label}: ${where}\n${yLabel}: ${formatNumber(point.y, 4)}${error}${value}`;
}
