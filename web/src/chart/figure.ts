// A chart as a file for a slide: 16 by 9, with its title and legend, and nothing that needs the page.

import { Bitmap } from "../lattice/bitmap";
import { context2d, findAll, html, setAttributes, svg } from "../ui/dom";
import { download, pictureOf } from "../ui/files";
import { formatNumber } from "../ui/numbers";
import { type Plot, text } from "./frame";
import type { Heatmap } from "./heatmap";
import { legendOf, sampleOf, sampleWidth } from "./legend";
import type { Format } from "./save";
import type { Scale } from "./scale";

interface Source {
  /** The figure is laid out in here, so that the chart's style rules reach it. */
  host: HTMLElement;
  title: string;
  plot: Plot;
  layOut(width: number, height: number): { x: Scale; y: Scale; parts: (Node | string)[] };
}

const pixels = { width: 1920, height: 1080 };
/** Figures are laid out this wide and then enlarged, which makes 11-pixel type 18 points on a slide. */
const widths = { usual: 576, dense: 960 };
const margin = 14;
const lineHeight = 16;

const shapeStyles = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin"];
const textStyles = ["fill", "font-size", "font-weight", "text-anchor"];

const moved = (x: number, y: number) => ({ transform: `translate(${x} ${y})` });

/** Adds the legend in as many rows as it needs, from `top` down, and returns where it ends. */
function addLegend(figure: SVGElement, { series }: Plot, top: number, width: number): number {
  let [left, bottom] = [Number.POSITIVE_INFINITY, top];
  for (const one of legendOf(series)) {
    const name = svg("text", { x: sampleWidth(one) + 5, y: 10 }, one.name);
    const entry = svg("g", { class: `series-${one.style.colour}` }, ...sampleOf(one, one.style), name);
    figure.append(entry);
    const length = sampleWidth(one) + 5 + name.getComputedTextLength();
    if (left + length > width - margin) [left, bottom] = [margin, bottom + lineHeight];
    setAttributes(entry, moved(left, bottom - 10));
    left += length + 14;
  }
  return bottom;
}

function colourBar({ label, valueOf: value }: Heatmap, x: Scale, y: Scale): SVGElement[] {
  const bar = new Bitmap(html("canvas"));
  const shades = Array.from({ length: 256 }, (_, i) => 255 - i);
  bar.paint(shades, 1, 255);
  const [left, height] = [x.to + 16, y.from - y.to];
  return [
    svg("foreignObject", { x: left, y: y.to, width: 10, height }, bar.canvas),
    ...[0, 0.5, 1].map((share) => {
      const words = `${label} = ${formatNumber(value(255 * share), 2)}`;
      return text(left + 15, y.from - share * (height - 8), "start", words);
    }),
  ];
}

/** Enlarges each canvas sharply, since many viewers would blur it, and embeds it as a picture. */
function embedCanvases(figure: SVGElement, scale: number): void {
  for (const canvas of findAll<HTMLCanvasElement>("canvas", figure)) {
    const holder = canvas.parentNode as SVGForeignObjectElement;
    const length = (name: "x" | "y" | "width" | "height") => Number(holder.getAttribute(name));
    const [width, height] = [length("width"), length("height")];
    const enlarged = (side: number, room: number) => side * (Math.ceil((room * scale) / side) || 1);
    const copy = html("canvas", {
      width: enlarged(canvas.width, width),
      height: enlarged(canvas.height, height),
    });
    const context = context2d(copy);
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, 0, 0, copy.width, copy.height);
    const image = svg("image", {
      x: length("x"),
      y: length("y"),
      width,
      height,
      preserveAspectRatio: "none",
    });
    // Older editors know only this form of href.
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", copy.toDataURL());
    holder.replaceWith(image);
  }
}

/** Turns the page's styles into attributes, which every program that opens SVG understands. */
function inlineStyles(figure: SVGElement): void {
  const styled = findAll<SVGElement>("path, rect, circle, polyline, text", figure).map((element) => {
    const style = getComputedStyle(element);
    const plain = (name: string) =>
      style
        .getPropertyValue(name)
        .replace(/currentcolor/i, style.color)
        .replace(/calc\((.*?)\)/g, "$1")
        .replaceAll("px", "");
    const names = element.matches("text") ? textStyles : shapeStyles;
    return { element, attributes: Object.fromEntries(names.map((name) => [name, plain(name)])) };
  });
  setAttributes(figure, { "font-family": getComputedStyle(figure).fontFamily });
  for (const { element, attributes } of styled) setAttributes(element, attributes);
  for (const element of [figure, ...findAll("*", figure)]) {
    element.removeAttribute("class");
    element.removeAttribute("style");
  }
}

function figureOf({ host, title, plot, layOut }: Source): Blob {
  const width = plot.dense ? widths.dense : widths.usual;
  const height = (width * pixels.height) / pixels.width;
  let top = margin + 12;
  const figure = svg(
    "svg",
    { class: "chart-figure", viewBox: `0 0 ${width} ${height}`, ...pixels },
    svg("title", {}, title),
    svg("rect", { class: "figure-ground", width, height }),
    svg("text", { class: "figure-title", x: margin, y: top }, title),
  );
  host.append(figure);
  if (plot.note) {
    top += lineHeight;
    figure.append(svg("text", { class: "figure-note", x: margin, y: top }, plot.note));
  }
  top = addLegend(figure, plot, top + 2, width) + 6;
  const { x, y, parts } = layOut(width - 2 * margin, height - top - margin / 2);
  figure.append(
    svg("g", moved(margin, top), ...parts, ...(plot.heatmap ? colourBar(plot.heatmap, x, y) : [])),
  );
  embedCanvases(figure, pixels.width / width);
  inlineStyles(figure);
  figure.remove();
  return new Blob([new XMLSerializer().serializeToString(figure)], { type: "image/svg+xml" });
}

async function rasterised(figure: Blob): Promise<Blob> {
  const image = html("img", { src: URL.createObjectURL(figure) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = html("canvas", pixels);
  context2d(canvas).drawImage(image, 0, 0);
  return pictureOf(canvas);
}

/** Lays the figure out before it returns, and then downloads it. */
export async function saveFigure(format: Format, source: Source): Promise<void> {
  const figure = figureOf(source);
  const name = source.title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-");
  download(`nanopattern-${name}.${format}`, format === "svg" ? figure : await rasterised(figure));
}
