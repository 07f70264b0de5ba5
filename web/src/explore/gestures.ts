import type { LatticeView } from "../lattice/view";
import type { Place } from "../lattice/viewport";
import { find, setAttributes, setText } from "../ui/dom";
import { clamp } from "../ui/numbers";
import type { Brush } from "./brush";
import type { LatticePanes } from "./panes";

const arrows: Record<string, Place> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** How far a mouse moves, in pixels, before its press is a stroke and not a click. */
const slop = 4;

const inside = ({ x, y }: Place) => x >= 0 && x < 1 && y >= 0 && y < 1;
const distance = (a: Place, b: Place) => Math.hypot(a.x - b.x, a.y - b.y);

function listenToPointers(view: LatticeView, lattices: LatticePanes, brush: Brush): void {
  const { window: surface, viewport } = view;
  const held = new Map<number, Place>();
  let paint: ((place: Place) => void) | undefined;
  /** Where a mouse or pen went down with no brush chosen, until it has moved enough to paint. */
  let pressed: Place | undefined;

  const point = (place?: Place) => {
    const painting = brush.mode || paint;
    const marking = place && inside(place) && !painting;
    viewport.update({ mark: marking ? { ...viewport.placeAt(place), q: lattices.q } : undefined });
    brush.hover(view, painting && place);
  };
  const drag = (id: number, from: Place, to: Place) => {
    const other = [...held].find(([otherId]) => otherId !== id)?.[1];
    held.set(id, to);
    if (other) viewport.zoomBy(distance(to, other) / distance(from, other) || 1, other);
    else if (paint) paint(viewport.placeAt(to));
    else viewport.pan(from.x - to.x, from.y - to.y);
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const place = view.windowPlace(event);
    surface.setPointerCapture(event.pointerId);
    held.set(event.pointerId, place);
    paint = brush.mode && held.size === 1 ? brush.stroke(event.shiftKey) : undefined;
    // A finger must still scroll the page, and a zoomed lattice must pan.
    const paintsAtOnce = !paint && brush.allowed && event.pointerType !== "touch" && viewport.zoom === 1;
    pressed = paintsAtOnce ? place : undefined;
    paint?.(viewport.placeAt(place));
    point(place);
  });
  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [held.get(event.pointerId), view.windowPlace(event)];
    if (pressed && distance(pressed, to) * surface.clientWidth > slop) {
      paint = brush.stroke(event.shiftKey);
      paint(viewport.placeAt(pressed));
      pressed = undefined;
    }
    if (from) drag(event.pointerId, from, to);
    point(to);
  });
  surface.addEventListener("lostpointercapture", ({ pointerId }) => {
    held.delete(pointerId);
    paint = pressed = undefined;
    if (!brush.mode) brush.hover(view);
  });
  surface.addEventListener("pointercancel", () => point());
  // A finger leaves as it lifts, and the cell that it tapped should stay marked.
  surface.addEventListener(
    "pointerleave",
    ({ pointerType }) => (pointerType !== "touch" || brush.mode) && point(),
  );
  surface.addEventListener(
    "dblclick",
    (event) => brush.mode || viewport.zoomBy(event.shiftKey ? 0.5 : 2, view.windowPlace(event)),
  );
  surface.addEventListener(
    "wheel",
    (event) => {
      // The lattices fill most of the page, so a plain wheel must still scroll it.
      if (!event.ctrlKey && !event.metaKey && viewport.zoom === 1) return;
      event.preventDefault();
      viewport.zoomBy(2 ** (-clamp(event.deltaY, -50, 50) / 100), view.windowPlace(event));
    },
    { passive: false },
  );
}

function listenToKeys(view: LatticeView, lattices: LatticePanes, brush: Brush): void {
  const { window: surface, viewport } = view;
  const title = find(".lattice-title", view.figure).textContent;
  setAttributes(surface, {
    tabindex: 0,
    role: "application",
    "aria-label": `${title} lattice. Arrow keys go from cell to cell; Enter dabs the brush.`,
  });
  const here = () => viewport.mark ?? viewport.placeAt({ x: 0.5, y: 0.5 });

  const move = (by: Place) => {
    const side = lattices.coarse.grid?.side ?? 1;
    const next = (share: number, step: number) =>
      (clamp(Math.floor(share * side) + step, 0, side - 1) + 0.5) / side;
    const mark = { x: next(here().x, by.x), y: next(here().y, by.y), q: lattices.q };
    const overshoot = (share: number, corner: number) => {
      const inWindow = (share - corner) * viewport.zoom;
      return inWindow - clamp(inWindow, 0.1, 0.9);
    };
    viewport.pan(overshoot(mark.x, viewport.corner.x), overshoot(mark.y, viewport.corner.y));
    viewport.update({ mark });
    requestAnimationFrame(() =>
      setText(find("[data-summary]"), find(".lattice-detail", lattices.coarse.figure).textContent),
    );
  };

  surface.addEventListener("keydown", (event) => {
    const arrow = arrows[event.key];
    if (arrow && !event.altKey) move(arrow);
    else if (event.key === "Enter" && brush.mode) brush.stroke(event.shiftKey)(here());
    else return;
    event.preventDefault();
  });
  surface.addEventListener("blur", () => viewport.update({ mark: undefined }));
}

/** Lets mouse, pen, fingers and keys mark cells, zoom, pan and paint on a view. */
export function attachGestures(view: LatticeView, lattices: LatticePanes, brush: Brush): void {
  listenToPointers(view, lattices, brush);
  listenToKeys(view, lattices, brush);
}
