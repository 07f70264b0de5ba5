import { find, oncePerFrame, setAttributes, setText } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import { Bitmap } from "./bitmap";
import { gradient, onAppearance } from "./colours";
import type { Grid } from "./grid";
import { extent, legend, scaleBar } from "./key";
import { SpaceTime } from "./spacetime";
import { type Place, Viewport } from "./viewport";

/** Draws one level in a figure of the `latticeFigure` template, with its scale bar and legend. */
export class LatticeView {
  readonly window: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  grid?: Grid;
  private readonly bitmap: Bitmap;
  private readonly spaceTime = new SpaceTime();
  private width = 0;
  private readonly repaint = oncePerFrame(() => this.paint());
  private readonly rearrange = oncePerFrame(() => this.arrange());

  constructor(
    readonly figure: HTMLElement,
    readonly viewport = new Viewport(),
  ) {
    this.window = this.part(".lattice-window");
    this.canvas = find("canvas", figure);
    this.bitmap = new Bitmap(this.canvas);
    viewport.onChange(this.rearrange);
    onAppearance(() => {
      this.repaint();
      this.rearrange();
    });
    new ResizeObserver(([entry]) => {
      this.width = entry?.contentRect.width ?? 0;
      this.rearrange();
    }).observe(this.window);
  }

  /** Shows a grid at the next animation frame. In one dimension it becomes the newest row. */
  draw(grid: Grid): void {
    const last = this.grid;
    this.grid = grid;
    if (grid.dim === 1) this.spaceTime.add(grid);
    else this.spaceTime.clear();
    this.repaint();
    const reshaped = last?.side !== grid.side || last.q !== grid.q || last.dim !== grid.dim;
    if (reshaped || last.counts.constructor !== grid.counts.constructor) this.rearrange();
    else if (this.viewport.mark) this.caption();
  }

  /** Forgets the rows of a one-dimensional picture, when the run restarts. */
  clearHistory(): void {
    this.spaceTime.clear();
  }

  /** Where a pointer is in the window. */
  windowPlace({ clientX, clientY }: MouseEvent): Place {
    const { left, top, width, height } = this.window.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (clientY - top) / height };
  }

  private part(selector: string): HTMLElement {
    return find(selector, this.figure);
  }

  private paint(): void {
    const { grid, spaceTime } = this;
    if (grid?.dim === 1) this.bitmap.paint(spaceTime.shades, spaceTime.width, 255);
    else if (grid) this.bitmap.paint(grid.counts, grid.side, grid.q ** 2);
  }

  private arrange(): void {
    const { grid } = this;
    if (!grid) return;
    const { zoom, corner } = this.viewport;
    const percent = (share: number) => `${100 * zoom * share}%`;
    const [left, top, side] = [percent(-corner.x), percent(-corner.y), percent(1)];
    Object.assign(this.canvas.style, { left, top, width: side, height: side });
    // With several cells to a screen pixel, averaging them is truer than dropping some.
    this.canvas.classList.toggle("reduced", grid.side > this.width * zoom * devicePixelRatio);
    this.outline(grid);
    this.key(grid);
    this.caption();
  }

  private outline({ dim, side, q }: Grid): void {
    const { zoom, corner, gridCell, mark } = this.viewport;
    const size = side * q;
    const viewBox = [corner.x, corner.y, 1 / zoom, 1 / zoom].map((share) => share * size).join(" ");
    setAttributes(this.part("svg"), { viewBox });

    let lines = "";
    const legible = (gridCell / size) * this.width * zoom >= 3;
    for (let at = gridCell; legible && q === 1 && gridCell > 1 && at < size; at += gridCell) {
      lines += `M${at} 0V${size}${dim === 2 ? `M0 ${at}H${size}` : ""}`;
    }
    setAttributes(this.part(".cell-grid"), { d: lines });

    let box = "";
    if (mark) {
      const edge = (share: number) => Math.floor((share * size) / mark.q) * mark.q;
      const [top, height] = dim === 2 ? [edge(mark.y), mark.q] : [0, size];
      box = `M${edge(mark.x)} ${top}h${mark.q}v${height}h${-mark.q}z`;
    }
    setAttributes(this.part(".cell-mark"), { d: box });
  }

  private key(grid: Grid): void {
    this.figure.classList.add("drawn");
    const { share, text } = scaleBar((grid.side * grid.q) / this.viewport.zoom);
    this.part(".scale-bar").style.width = `${100 * share}%`;
    setText(this.part(".scale-text"), text);

    const { binary, low, high } = legend(grid);
    const ramp = this.part(".ramp");
    ramp.style.background = gradient(binary);
    ramp.classList.toggle("binary", binary);
    setText(this.part(".legend-low"), low);
    setText(this.part(".legend-high"), high);
  }

  private caption(): void {
    if (!this.grid) return;
    const { dim, side, q, counts } = this.grid;
    const { mark } = this.viewport;
    const unit = q === 1 && !["coarse", "twin"].includes(this.canvas.dataset.level ?? "") ? "sites" : "cells";
    let text = extent(this.grid, unit);
    const counting = mark?.q === q && unit === "cells";
    this.part(".lattice-detail").classList.toggle("counting", counting);
    if (counting) {
      const [column, row] = [Math.floor(mark.x * side), dim === 2 ? Math.floor(mark.y * side) : 0];
      const count = formatNumber(counts[row * side + column]);
      text = `cell ${dim === 2 ? `${column}, ${row}` : column} holds ${count} of ${q ** dim}`;
    }
    setText(this.part(".lattice-detail"), text);
  }
}
