// The elements that both steps of the dialog are made of.

import { Bitmap } from "../lattice/bitmap";
import type { Lattice } from "../net";
import { html, setText } from "../ui/dom";

export function button(label: string, act: () => void, kind = ""): HTMLButtonElement {
  const element = html("button", { type: "button", class: kind }, label);
  element.addEventListener("click", act);
  return element;
}

/** A picture under its title, and a line that describes it. */
export function figure(title: string, content: Element, description: Node | string = ""): HTMLElement {
  const caption = html(
    "figcaption",
    {},
    html("h3", {}, title),
    html("span", { class: "muted" }, description),
  );
  return html("figure", {}, caption, content);
}

export class LatticeFigure {
  readonly element: HTMLElement;
  private readonly bitmap: Bitmap;
  private readonly description = html("span");

  constructor(title: string) {
    this.bitmap = new Bitmap(html("canvas", { role: "img", "aria-label": title }));
    this.element = figure(title, this.bitmap.canvas, this.description);
  }

  /** Without a lattice, it is left blank. */
  show(lattice: Lattice | undefined, description: string): void {
    if (lattice) this.bitmap.paint(lattice.sites, lattice.size, 1);
    else this.bitmap.paint([0], 1, 1);
    setText(this.description, description);
  }
}
