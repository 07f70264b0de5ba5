import { html, oncePerFrame, setAttributes, setText, svg } from "../ui/dom";
import { clamp, formatNumber } from "../ui/numbers";
import { type Axis, Scale } from "./scale";
import { barPitch, type Point, pointsOf, type Series, shapesOf } from "./shapes";

export type { Axis, Series };

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Labelled reference lines, upright at x or level at y. */
  guides?: { x?: number; y?: number; label: string }[];
  /** Shown in place of the plot while there is nothing to draw. */
  empty?: string;
}

interface Spot extends Point {
  series: string;
  left: number;
  top: number;
}

const letterWidth = 6.6;
let chartCount = 0;

function text(x: number, y: number, anchor: string, content: string): SVGElement {
  return svg("text", { x, y, "text-anchor": anchor }, content);
}

/** An SVG chart that fills its host, in the theme's colours. The pointer or the arrow keys read values off it. */
export class Chart {
  private plot?: Plot;
  private scales?: { x: Scale; y: Scale };
  private spots: Spot[] = [];
  private pointer?: { left: number; top: number };
  private onScreen = false;
  private readonly clipId = `chart-clip-${chartCount++}`;
  private readonly picture: SVGSVGElement;
  private readonly legend = html("div", { class: "chart-legend" });
  private readonly tip = html("div", { class: "chart-tip" });
  private readonly cursor = svg("circle", { class: "cursor" });
  private readonly redraw = oncePerFrame(() => this.render());

  /** `title` names the chart to a screen reader and in exported data. */
  constructor(
    private readonly host: HTMLElement,
    private readonly title: string,
  ) {
    this.picture = svg("svg", { role: "img", "aria-label": title, tabindex: 0 });
    host.classList.add("chart");
    host.append(this.legend, this.picture, this.tip);
    new ResizeObserver(this.redraw).observe(this.picture);
    new IntersectionObserver((entries) => {
      this.onScreen = entries.at(-1)?.isIntersecting ?? false;
      this.redraw();
    }).observe(host);
    this.listen();
  }

  /** Replaces the plot. Drawing waits for the next animation frame, and for the chart to be in sight. */
  draw(plot: Plot): void {
    this.plot = plot;
    this.redraw();
  }

  /** The data as rows of chart, series, x label, x, y label, y and error. */
  rows(): (string | number)[][] {
    if (!this.plot) return [];
    const { x, y, series } = this.plot;
    return series.flatMap((one) =>
      pointsOf(one).map((p) => [this.title, one.name, x.label, p.x, y.label, p.y, one.error ? p.error : ""]),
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

  private pixelOf(event: MouseEvent): { left: number; top: number } {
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
      const index = current ? this.spots.indexOf(current) + direction : 0;
      point(this.spots[clamp(index, 0, this.spots.length - 1)]);
    });
  }

  private render(): void {
    const { plot } = this;
    if (!plot || !this.onScreen) return;
    this.showLegend(plot.series);
    const { width, height } = this.picture.getBoundingClientRect();
    const points = plot.series.flatMap((one) => pointsOf(one).map((p) => ({ ...p, series: one.name })));
    if (plot.empty && !points.some((p) => Number.isFinite(p.y))) {
      this.picture.replaceChildren(text(width / 2, height / 2, "middle", plot.empty));
      this.spots = [];
      this.showNearest();
      return;
    }
    const { x, y } = this.fitScales(plot, points, width, height);
    const frame = {
      x: x.from,
      y: y.to - 4,
      width: Math.max(0, x.to - x.from + 4),
      height: Math.max(0, y.from - y.to + 6),
    };
    const series = plot.series.map((one, i) =>
      svg("g", { class: `series-${(one.colour ?? i) % 6}` }, ...shapesOf(one, x, y)),
    );
    this.picture.replaceChildren(
      svg("clipPath", { id: this.clipId }, svg("rect", frame)),
      ...axes(plot, x, y),
      svg("g", { "clip-path": `url(#${this.clipId})` }, ...(this.underlay?.(x, y) ?? []), ...series),
      ...guides(plot, x, y),
      this.cursor,
    );
    this.spots = points
      .map((p) => ({ ...p, left: x.place(p.x), top: y.place(p.y) }))
      .filter((spot) => x.covers(spot.left) && y.covers(spot.top));
    this.showNearest();
  }

  private fitScales(plot: Plot, points: Point[], width: number, height: number): { x: Scale; y: Scale } {
    const xs = points.map((p) => p.x);
    const ys = points.flatMap((p) => [p.y, p.y - p.error, p.y + p.error]);
    for (const bars of plot.series.filter((one) => one.kind === "bars").map(pointsOf)) {
      const half = barPitch(bars) / 2;
      xs.push(...bars.flatMap((p) => [p.x - half, p.x + half]));
      ys.push(0);
    }
    const y = new Scale(plot.y, ys, (height - 40) / 34, true);
    const left = 22 + letterWidth * Math.max(1, ...y.ticks.map(([, label]) => label.length));
    const x = new Scale(plot.x, xs, (width - left) / 66, false);
    [x.from, x.to, y.from, y.to] = [left, width - 12, height - 32, 7];
    this.scales = { x, y };
    return this.scales;
  }

  private showLegend(series: Series[]): void {
    const named = series.map((one, i) => ({ colour: i, ...one })).filter((one) => one.name);
    const keys = named.map(({ name, kind, colour }) =>
      html("span", { class: `series-${colour % 6} key-${kind ?? "line"}` }, name),
    );
    this.legend.replaceChildren(...(keys.length > 1 ? keys : []));
  }

  private nearest(): Spot | undefined {
    const { pointer } = this;
    if (!pointer || this.spots.length === 0) return undefined;
    const distance = (spot: Spot) => Math.hypot(4 * (spot.left - pointer.left), spot.top - pointer.top);
    return this.spots.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
  }

  private showNearest(): void {
    const spot = this.nearest();
    setAttributes(this.cursor, { cx: spot?.left ?? 0, cy: spot?.top ?? 0, r: spot ? 4 : 0 });
    setText(this.tip, spot && this.plot ? describe(spot, this.plot) : "");
    if (!spot) return;
    const above = spot.top + this.legend.offsetHeight - this.tip.offsetHeight - 10;
    const left = clamp(spot.left - this.tip.offsetWidth / 2, 0, this.host.clientWidth - this.tip.offsetWidth);
    Object.assign(this.tip.style, { left: `${left}px`, top: `${above}px` });
  }
}

function describe(spot: Spot, { x, y, series }: Plot): string {
  const where = x.ticks?.find(([value]) => value === spot.x)?.[1] ?? formatNumber(spot.x, 4);
  const error = spot.error ? ` ± ${formatNumber(spot.error, 2)}` : "";
  const name = series.length > 1 && spot.series ? `${spot.series}\n` : "";
  return `${name}${x.label}: ${where}\n${y.label}: ${formatNumber(spot.y, 4)}${error}`;
}

function axes(plot: Plot, x: Scale, y: Scale): SVGElement[] {
  const levels = y.ticks.map(([value]) => `M${x.from} ${y.place(value)}H${x.to}`);
  const notches = x.ticks.map(([value]) => `M${x.place(value)} ${y.from}v4`);
  const yLabel = text(-(y.from + y.to + 16) / 2, 10, "middle", plot.y.label);
  yLabel.setAttribute("transform", "rotate(-90)");
  return [
    svg("path", { class: "grid", d: levels.join("") }),
    svg("path", { class: "axis", d: `M${x.from} ${y.from}H${x.to}${notches.join("")}` }),
    ...x.ticks.map(([value, label]) => text(x.place(value), y.from + 15, "middle", label)),
    ...y.ticks.map(([value, label]) => text(x.from - 5, y.place(value) + 4, "end", label)),
    text((x.from + x.to) / 2, y.from + 29, "middle", plot.x.label),
    yLabel,
  ];
}

function guides(plot: Plot, x: Scale, y: Scale): SVGElement[] {
  return (plot.guides ?? []).flatMap((guide) => {
    const [left, top] = [x.place(guide.x ?? Number.NaN), y.place(guide.y ?? Number.NaN)];
    const line = (d: string) => svg("path", { class: "guide", d });
    if (y.covers(top)) return [line(`M${x.from} ${top}H${x.to}`), text(x.to, top - 4, "end", guide.label)];
    if (!x.covers(left)) return [];
    const fits = left + letterWidth * guide.label.length < x.to;
    const label = text(left + (fits ? 5 : -5), y.to + 10, fits ? "start" : "end", guide.label);
    return [line(`M${left} ${y.from}V${y.to}`), label];
  });
}
