// Draws why the pattern forms over a lattice: the rings of J round one site, and a ruler of one wavelength.

import type { Session } from "../net";
import { find, html, oncePerFrame, setText, svg } from "../ui/dom";
import { formatNumber, formatWavelength } from "../ui/numbers";
import { type Ring, type Rings, rangesOf, ringsOf } from "./rings";
import type { LatticeView } from "./view";
import type { Place } from "./viewport";

/** How long the rings stay after J has changed and the hand has let go. */
const lingerMs = 1500;
let clipCount = 0;
let pressed = false;
for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
  addEventListener(type, () => (pressed = type === "pointerdown"), true);
}

type Shown = Rings & { ranges: number[] };

const kindOf = ({ attracts }: Ring) => (attracts ? "attracts" : "repels");

/** All within `radius` of the origin: a disc, or in one dimension a band as tall as the picture. */
function within(radius: number, dim: number, size: number): string {
  const r = Math.min(radius, size);
  if (r === 0) return "";
  if (dim === 1) return `M${-r} ${-size}H${r}V${size}H${-r}z`;
  return `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
}

/** The rings round the site at a place, and again beyond each periodic edge that they cross. */
function ringShapes(
  { rings, reach, ranges }: Shown,
  place: Place,
  dim: number,
  size: number,
  zoom: number,
  id: string,
): SVGElement[] {
  const images = (share: number) => {
    const centre = Math.floor(share * size) + 0.5;
    return [centre, centre - size, centre + size].filter((at) => at + reach > 0 && at - reach < size);
  };
  // A ring that fills the window must not hide the lattice.
  const isPale = ({ to, faint }: Ring) => faint || Math.min(to, reach) * zoom >= size / 2;
  const outlines = rings.map(({ from, to }) => within(from, dim, size) + within(to, dim, size));
  const copy = (x: number, y: number) =>
    svg(
      "g",
      { transform: `translate(${x} ${y})`, "clip-path": `url(#${id})` },
      ...rings.map((ring, i) =>
        svg("path", { class: `${kindOf(ring)}${isPale(ring) ? " pale" : ""}`, d: outlines[i] ?? "" }),
      ),
      svg("path", { class: "ranges", d: ranges.map((range) => within(range, dim, size)).join("") }),
      svg("path", { class: "centre", d: dim === 1 ? `M0 ${-size}V${size}` : "M0 0h.001" }),
    );
  const height = dim === 1 ? size : reach;
  return [
    svg("clipPath", { id }, svg("rect", { x: -reach, y: -height, width: 2 * reach, height: 2 * height })),
    ...(dim === 1 ? [size / 2] : images(place.y)).flatMap((y) => images(place.x).map((x) => copy(x, y))),
  ];
}

function keyEntries({ rings, reach, ranges }: Shown, size: number): HTMLElement[] {
  // Where two terms compete, a ring shows the stronger, and so does not end at its range.
  const nameOf = (ring: Ring) =>
    ranges.length > 1 ? `${ring.attracts ? "attraction" : "repulsion"} wins` : kindOf(ring);
  const entry = (ring: Ring) => {
    const endless = ring.to > size && reach === size / 2;
    const to = formatNumber(ring.to > size ? Math.floor(reach) : ring.to, 2);
    const extent = endless ? "at any distance" : `to ${to} site${to === "1" ? "" : "s"}`;
    return html("span", { class: kindOf(ring) }, `${ring.faint ? "weakly" : nameOf(ring)} ${extent}`);
  };
  const entries = rings.slice(0, 3).map(entry);
  if (ranges.length === 0) return entries;
  const [noun, subject] = ranges.length > 1 ? ["ranges", "each"] : ["range", "it"];
  const values = ranges.map((range) => formatNumber(range)).join(" and ");
  return [
    ...entries,
    html("span", { class: "ranges" }, `${noun} ${values}, where\n${subject} has faded to 37%`),
  ];
}

/**
 * The rings show round the marked site, and in the middle while J changes. The ruler lies in a corner,
 * and a copy starts from the marked site. Neither does any work for a frame of the run.
 */
export function showMechanism(view: LatticeView, session: Session): void {
  const { viewport, window: surface } = view;
  const { level } = view.canvas.dataset;
  const clipId = `rings-clip-${clipCount++}`;
  const layer = svg("g", { class: "rings" });
  const key = html("div", { class: "rings-key", "aria-hidden": "true" });
  const [bar, label] = [html("span", { class: "ruler-bar" }), html("span", { class: "ruler-text" })];
  const copy = html("span", { class: "ruler-copy" });
  const ruler = html("div", { class: "ruler", "aria-hidden": "true", hidden: "" }, label, bar, copy);
  find("svg", surface).prepend(layer);
  if (level === "fine") surface.append(key);
  if (level === "fine" || level === "twin") surface.append(ruler);
  let lingering = 0;

  const drawRings = oncePerFrame(() => {
    const { state } = session;
    const place = viewport.mark ?? (lingering ? viewport.placeAt({ x: 0.5, y: 0.5 }) : undefined);
    const [dim, size] = [Number(state?.resolved.dim), Number(state?.resolved.size)];
    const shown = state && place && { ...ringsOf(state), ranges: rangesOf(state) };
    layer.replaceChildren(...(shown ? ringShapes(shown, place, dim, size, viewport.zoom, clipId) : []));
    key.replaceChildren(...(shown ? keyEntries(shown, size) : []));
  });

  const drawRuler = oncePerFrame(() => {
    const { measures, state } = session;
    const { wavelength = null, pattern } = (level === "twin" ? measures?.twin : measures) ?? {};
    const words = formatWavelength(wavelength, pattern);
    const { zoom, corner, mark } = viewport;
    const share = (zoom * (wavelength ?? 0)) / Number(state?.resolved.size);
    ruler.hidden = words === "–" || !(share < 0.95);
    if (ruler.hidden) return;
    const percent = (part: number) => `${(100 * part).toFixed(2)}%`;
    bar.style.width = copy.style.width = percent(share);
    copy.hidden = !mark;
    if (mark) {
      const [x, y] = [(mark.x - corner.x) * zoom, (mark.y - corner.y) * zoom];
      Object.assign(copy.style, { left: percent(x + share > 1 && x > 0.5 ? x - share : x), top: percent(y) });
    }
    setText(label, `wavelength ${words}`);
  });

  const linger = () => {
    clearTimeout(lingering);
    lingering = window.setTimeout(() => {
      lingering = 0;
      if (pressed) linger();
      else drawRings();
    }, lingerMs);
  };
  let last = session.state;
  session.on("state", (state) => {
    if (last && String(last.curve.j) !== String(state.curve.j)) linger();
    last = state;
    drawRings();
  });
  session.on("measures", drawRuler);
  viewport.onChange(drawRings);
  viewport.onChange(drawRuler);
}
