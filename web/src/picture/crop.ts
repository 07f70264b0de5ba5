import { takeArrow } from "../ui/arrows";
import { html } from "../ui/dom";
import { clamp } from "../ui/numbers";

/** In the picture's pixels, from its top left. */
export interface Square {
  x: number;
  y: number;
  side: number;
}

/** The whole picture, with a frame that the pointer and the arrow keys move. */
export class CropView {
  square: Square = { x: 0, y: 0, side: 1 };
  private width = 1;
  private height = 1;
  private readonly image = html("img", { alt: "The whole picture", draggable: "false" });
  private readonly frame = html("div", {
    class: "picture-crop",
    role: "group",
    tabindex: 0,
    "aria-label": "The square that is used. The arrow keys move it.",
  });
  private readonly sheet = html("div", { class: "picture-sheet", hidden: "" }, this.image, this.frame);
  readonly element = html("div", { class: "picture-whole" }, this.sheet);

  constructor(private readonly changed: () => void) {
    this.frame.addEventListener("keydown", (event) => {
      const arrow = takeArrow(event);
      if (!arrow) return;
      const { x, y, side } = this.square;
      const step = Math.ceil(side / 10);
      this.move({ x: x + arrow[0] * step, y: y - arrow[1] * step, side });
    });
    this.sheet.addEventListener("pointerdown", (event) => this.drag(event));
  }

  /** `overview` is a JPEG in base64. */
  show(overview: string, width: number, height: number, square: Square): void {
    this.image.src = `data:image/jpeg;base64,${overview}`;
    Object.assign(this, { width, height });
    const longer = Math.max(width, height);
    Object.assign(this.sheet.style, { width: percent(width / longer), height: percent(height / longer) });
    this.sheet.hidden = false;
    this.place(square);
  }

  /** Keeps the square's centre, as far as the edges allow. */
  resize(side: number): void {
    const { x, y, side: before } = this.square;
    this.move({ x: x + (before - side) / 2, y: y + (before - side) / 2, side });
  }

  private drag(down: PointerEvent): void {
    const box = this.sheet.getBoundingClientRect();
    const pixelOf = ({ clientX, clientY }: PointerEvent) => ({
      x: ((clientX - box.left) / box.width) * this.width,
      y: ((clientY - box.top) / box.height) * this.height,
    });
    const { x, y, side } = this.square;
    // A press beside the frame brings its centre there.
    const pressed = pixelOf(down);
    const grip =
      down.target === this.frame ? { x: pressed.x - x, y: pressed.y - y } : { x: side / 2, y: side / 2 };
    const follow = (event: PointerEvent) => {
      const at = pixelOf(event);
      this.move({ x: at.x - grip.x, y: at.y - grip.y, side });
    };
    this.sheet.setPointerCapture(down.pointerId);
    this.sheet.onpointermove = follow;
    this.sheet.onlostpointercapture = () => {
      this.sheet.onpointermove = null;
    };
    follow(down);
  }

  private move({ x, y, side }: Square): void {
    const within = (at: number, length: number) => clamp(Math.round(at), 0, length - side);
    const next = { x: within(x, this.width), y: within(y, this.height), side };
    if (next.x === this.square.x && next.y === this.square.y && side === this.square.side) return;
    this.place(next);
    this.changed();
  }

  private place(square: Square): void {
    this.square = square;
    Object.assign(this.frame.style, {
      left: percent(square.x / this.width),
      top: percent(square.y / this.height),
      width: percent(square.side / this.width),
      height: percent(square.side / this.height),
    });
  }
}

const percent = (share: number) => `${100 * share}%`;
