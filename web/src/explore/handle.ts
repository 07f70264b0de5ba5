import { takeArrow } from "../ui/arrows";
import { html, setAttributes } from "../ui/dom";

/** `begin` is given the press, and returns what to do with each move. `end` follows the release. */
export function onDrag(
  target: HTMLElement,
  begin: (press: PointerEvent) => (move: PointerEvent) => void,
  end: () => void,
): void {
  let drag: { id: number; move: (event: PointerEvent) => void } | undefined;
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || drag) return;
    target.setPointerCapture(event.pointerId);
    drag = { id: event.pointerId, move: begin(event) };
  });
  target.addEventListener("pointermove", (event) => event.pointerId === drag?.id && drag.move(event));
  target.addEventListener("lostpointercapture", ({ pointerId }) => {
    if (pointerId !== drag?.id) return;
    drag = undefined;
    end();
  });
}

/** A knob over a chart, which the arrow keys move too. */
export class Handle {
  readonly element: HTMLElement;

  constructor(name: string, label: string, step: (right: number, up: number) => void) {
    const attributes = { role: "slider", tabindex: 0, title: label, "aria-label": label, hidden: "" };
    this.element = html("div", { class: "handle", "data-handle": name, ...attributes });
    this.element.addEventListener("keydown", (event) => {
      const arrow = takeArrow(event);
      if (arrow) step(...arrow);
    });
  }

  /** Puts it at a pixel of its parent. `value` is its distance r, out of `max`. */
  show(left: number, top: number, value: number, max: number, text: string): void {
    Object.assign(this.element.style, { left: `${left}px`, top: `${top}px` });
    setAttributes(this.element, { "aria-valuenow": value, "aria-valuemax": max, "aria-valuetext": text });
  }
}
