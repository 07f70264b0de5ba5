// The lattices as a picture for a slide, with their titles, scale bars, legends and settings.

import { Bitmap } from "../lattice/bitmap";
import { extent, legend, scaleBar } from "../lattice/key";
import type { LatticeView } from "../lattice/view";
import type { Frame, State } from "../net";
import { context2d, find, findAll, html } from "../ui/dom";
import { formatCount, formatNumber } from "../ui/numbers";

/** The bounds on a lattice's side, in pixels. A smaller one would leave the type too small to read. */
const sides = { min: 768, max: 3072 };

/** The pattern, and the settings that have a slider or differ from the defaults, in the page's words. */
function settingsOf({ resolved, link, method }: State, { steps, sites, coverage }: Frame): string[] {
  const settings = findAll(".settings [data-control]:not([hidden])").flatMap((row) => {
    const name = row.dataset.control ?? "";
    // Flips and strokes move the coverage away from its setting.
    const value = name === "coverage" ? formatNumber(coverage) : resolved[name];
    if (row.matches(".has-slider")) return `${find(".symbol", row).textContent} = ${value}`;
    const leftOut = ["size", "dim", "method", "strategy", "table", "energy"].includes(name);
    if (leftOut || !(name in link || name === "potential" || name === "dynamics")) return [];
    const choice = row.querySelector("select")?.selectedOptions[0]?.text;
    return `${find(".control-name", row).textContent}: ${choice ?? value}`;
  });
  const wavelength = find("[data-readout=wavelength]");
  const measured = wavelength.dataset.value ? [`wavelength ${wavelength.textContent}`] : [];
  return [
    find("[data-readout=pattern]").textContent,
    ...measured,
    ...settings,
    method,
    `sweep ${formatCount(steps / sites.length)}`,
  ];
}

/** Joins the items into lines that fit a width. */
function wrapped(context: CanvasRenderingContext2D, items: string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const longer = `${lines.at(-1)}  ·  ${item}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(item);
  }
  return lines;
}

/** Draws a lattice with its top left at the origin, its title above and its key below. `em` is the type's size. */
function drawLattice(
  context: CanvasRenderingContext2D,
  view: LatticeView,
  title: string,
  side: number,
  em: number,
) {
  const { grid, canvas } = view;
  if (!grid) return;
  const size = grid.side * grid.q;
  const framed = (picture: HTMLCanvasElement, ...box: [number, number, number, number]) => {
    context.strokeRect(...box);
    context.imageSmoothingEnabled = picture.width > box[2];
    context.drawImage(picture, ...box);
  };
  context.fillText(`${title}, ${extent(grid, grid.q > 1 ? "cells" : "sites")}`, 0, -0.6 * em, side);
  framed(canvas, 0, 0, side, side);

  const baseline = side + 1.4 * em;
  const bar = scaleBar(size);
  context.fillRect(0, baseline - 0.5 * em, bar.share * side, 0.3 * em);
  context.fillText(bar.text, bar.share * side + em / 2, baseline);

  const { binary, low, high } = legend(grid);
  const ramp = new Bitmap(html("canvas"));
  const shades = binary ? 2 : 64;
  ramp.paint([...Array(shades).keys()], shades, shades - 1);
  const width = (binary ? 2 : 4) * em;
  const left = side - context.measureText(high).width - 0.4 * em - width;
  framed(ramp.canvas, left, baseline - 0.75 * em, width, 0.8 * em);
  context.fillText(low, left - 0.4 * em - context.measureText(low).width, baseline);
  context.fillText(high, left + width + 0.4 * em, baseline);
}

/** `scale` is the pixels a site that were asked for. No lattice gets more than `maxSide` pixels a side. */
export function labelledPicture(
  views: LatticeView[],
  scale: number,
  maxSide: number,
  state: State,
  frame: Frame,
): HTMLCanvasElement {
  const { size } = frame;
  const largest = Math.min(sides.max, maxSide);
  const most = Math.floor(largest / size);
  const side = size * Math.min(most, Math.max(scale, Math.ceil(sides.min / size))) || largest;
  const em = Math.round(side / 26);
  const canvas = html("canvas", { width: views.length * (side + em) + em });
  const context = context2d(canvas);
  const { color, backgroundColor, fontFamily } = getComputedStyle(document.body);
  const font = (share: number) => `${share * em}px ${fontFamily}`;

  context.font = font(0.85);
  const lines = wrapped(context, settingsOf(state, frame), canvas.width - 2 * em);
  const [top, lineHeight] = [2 * em, 1.25 * em];
  const firstLine = top + side + 3.2 * em;
  canvas.height = firstLine + lines.length * lineHeight - 0.3 * em;
  context.fillStyle = backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth: em / 12, font: font(0.85) });
  for (const [i, line] of lines.entries()) context.fillText(line, em, firstLine + i * lineHeight);

  context.font = font(1);
  context.translate(em, top);
  for (const view of views) {
    const guessed = frame.reconstructed && view.canvas.dataset.level === "fine" ? " (reconstruction)" : "";
    drawLattice(context, view, find(".lattice-title", view.figure).textContent + guessed, side, em);
    context.translate(side + em, 0);
  }
  return canvas;
}
