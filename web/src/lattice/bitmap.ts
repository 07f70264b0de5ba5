import { context2d } from "../ui/dom";
import { palette } from "./colours";

/** A canvas with one pixel for each value. CSS enlarges it, which keeps it sharp at any pixel ratio. */
export class Bitmap {
  private readonly context: CanvasRenderingContext2D;
  private image?: ImageData;

  constructor(readonly canvas: HTMLCanvasElement) {
    this.context = context2d(canvas);
  }

  /** Paints row-major values from 0 to `max` in the chosen colour map. */
  paint(values: ArrayLike<number>, width: number, max: number): void {
    const height = values.length / width;
    if (this.image?.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      Object.assign(this.canvas, { width, height });
    }
    const pixels = new Uint32Array(this.image.data.buffer);
    const colours = palette();
    const scale = 255 / max;
    for (let i = 0; i < pixels.length; i++) {
      pixels[i] = colours[((values[i] ?? 0) * scale + 0.5) | 0] ?? 0;
    }
    this.context.putImageData(this.image, 0, 0);
  }
}
