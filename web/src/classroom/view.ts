// The presenter's zoom, pointer and display switches, on the followers' screens.

import { type Place, Viewport } from "../lattice/viewport";
import type { Session } from "../net";
import { find, findAll, html } from "../ui/dom";
import { share } from "./share";

/** A place on the lattice, and the position among the page's lattices of the one pointed at. */
type Pointer = Place & { lattice: number };

interface View {
  window: Pick<Viewport, "zoom" | "corner">;
  mark?: Viewport["mark"];
  pointer?: Pointer | undefined;
  /** The switches that are on. */
  on: string[];
}

const windows = () => findAll(".lattice-window");
const switchOf = (name: string) => find(`[data-action=${name}]`);
const isOn = (name: string) => switchOf(name).getAttribute("aria-pressed") === "true";

function lead(session: Session, viewport: Viewport, switches: string[]): void {
  let pointer: Pointer | undefined;
  const changed = share(session, "view", (): View => {
    const { zoom, corner, mark } = viewport;
    return { window: { zoom, corner }, mark, pointer, on: switches.filter(isOn) };
  });
  const point = ({ target, clientX, clientY, type }: PointerEvent) => {
    if (session.role !== "presenter") return;
    const surface =
      type === "pointerleave" ? null : (target as Element).closest<HTMLElement>(".lattice-window");
    pointer = undefined;
    if (surface) {
      const { left, top, width, height } = surface.getBoundingClientRect();
      const place = viewport.placeAt({ x: (clientX - left) / width, y: (clientY - top) / height });
      pointer = { ...place, lattice: windows().indexOf(surface) };
    }
    changed();
  };
  for (const type of ["pointerdown", "pointermove", "pointerleave"] as const)
    find("main").addEventListener(type, point);
  viewport.onChange(changed);
  for (const name of switches) switchOf(name).addEventListener("click", changed);
}

function drawPointer(pointer: Pointer | undefined, { zoom, corner }: Viewport, onAll: boolean): void {
  for (const [i, surface] of windows().entries()) {
    const dot = surface.querySelector<HTMLElement>(".presenter-pointer");
    if (!pointer || !(onAll || i === pointer.lattice)) {
      dot?.remove();
      continue;
    }
    const { style } = dot ?? surface.appendChild(html("span", { class: "presenter-pointer" }));
    style.left = `${100 * zoom * (pointer.x - corner.x)}%`;
    style.top = `${100 * zoom * (pointer.y - corner.y)}%`;
  }
}

function follow(session: Session, viewport: Viewport, switches: string[], linked: boolean): void {
  let shown: View | undefined;
  session.on("view", (content) => {
    const view = content as View;
    // Only what the presenter changes is applied, so a student can still look around.
    const isNew = (key: keyof View) => JSON.stringify(view[key]) !== JSON.stringify(shown?.[key]);
    const { zoom, corner } = view.window;
    const change = { ...(isNew("window") && { zoom, corner }), ...(isNew("mark") && { mark: view.mark }) };
    for (const name of isNew("on") ? switches : []) {
      if (isOn(name) !== view.on.includes(name)) switchOf(name).click();
    }
    shown = view;
    viewport.update(change);
  });
  viewport.onChange(() => shown && drawPointer(shown.pointer, viewport, linked));
  session.on("role", () => {
    if (shown) viewport.update({ mark: undefined });
    shown = undefined;
    drawPointer(undefined, viewport, linked);
  });
}

/**
 * `shared` is the viewport of lattices that all show one run, and `switches` names toggle buttons.
 * With neither, only the pointer is passed on.
 */
export function shareView(session: Session, shared?: Viewport, switches: string[] = []): void {
  const viewport = shared ?? new Viewport();
  lead(session, viewport, switches);
  follow(session, viewport, switches, shared !== undefined);
}
