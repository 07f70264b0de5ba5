import type { LatticeView } from "../lattice/view";
import type { Place } from "../lattice/viewport";
import type { Session } from "../net";
import { find, html } from "../ui/dom";
import { clamp } from "../ui/numbers";
import { paintSlider } from "../ui/slider";
import { onAction, report, setPressed } from "./actions";

type Mode = "brush" | "erase";

/** The brush and eraser: which one is selected, how large it is, and its ring under the pointer. */
export class Brush {
  mode?: Mode;
  private readonly radius = find<HTMLInputElement>("[name=brush-radius]");
  private readonly ring = html("div", { class: "brush-ring" });
  private readonly buttons = new Map<Mode, HTMLElement>();

  constructor(private readonly session: Session) {
    for (const mode of ["brush", "erase"] as const) {
      this.buttons.set(
        mode,
        onAction(mode, () => this.select(this.mode === mode ? undefined : mode)),
      );
    }
    paintSlider(this.radius);
    this.radius.addEventListener("input", () => paintSlider(this.radius));
    session.on("role", () => this.select(this.allowed ? this.mode : undefined));
    this.select();
    addEventListener("keydown", ({ key }) => key === "Escape" && this.select());
  }

  get allowed(): boolean {
    return this.session.role !== "follower";
  }

  /** Begins a stroke, which Shift turns into an eraser's. Call the result with each place on the lattice. */
  stroke(shift: boolean): (place: Place) => void {
    const paint = this.session.stroke(this.mode !== "erase" && !shift, this.radius.valueAsNumber);
    return ({ x, y }) => {
      const { size = 1, dim } = this.session.frame ?? {};
      const site = (share: number) => clamp(Math.floor(share * size), 0, size - 1);
      report(paint(site(x), dim === 1 ? 0 : site(y)));
    };
  }

  /** Shows the brush's outline round a place in a view's window, or with no place hides it. */
  hover(view: LatticeView, place?: Place): void {
    const size = this.session.frame?.size;
    if (!place || !size) {
      this.ring.remove();
      return;
    }
    const width = (2 * this.radius.valueAsNumber * view.viewport.zoom) / size;
    Object.assign(this.ring.style, {
      left: `${100 * place.x}%`,
      top: `${100 * place.y}%`,
      width: `${100 * width}%`,
    });
    view.window.append(this.ring);
  }

  private select(mode?: Mode): void {
    this.mode = mode;
    for (const [name, button] of this.buttons) setPressed(button, name === mode);
    find(".brushes").classList.toggle("chosen", mode !== undefined);
    this.ring.remove();
    find(".lattices").classList.toggle("painting", mode !== undefined);
    find(".lattices").classList.toggle("paintable", this.allowed);
  }
}
