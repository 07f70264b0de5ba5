// What the caption, scale bar and legend of a lattice say, on the page and in a saved picture.

import { roundDown } from "../ui/numbers";
import type { Grid } from "./grid";

/** A round length for a picture that is `inSight` sites wide, and the share of the width that it takes. */
export function scaleBar(inSight: number): { share: number; text: string } {
  const length = Math.max(1, roundDown(inSight / 4));
  return { share: length / inSight, text: `${length} site${length > 1 ? "s" : ""}` };
}

/** The words at the two ends of the colours. A `binary` grid has no shades between them. */
export function legend({ dim, q, counts }: Grid): { binary: boolean; low: string; high: string } {
  const [low, high] = q === 1 ? ["empty", "filled"] : ["0", `${q ** dim} per cell`];
  return { binary: q === 1 && counts instanceof Uint8Array, low, high };
}

export function extent({ dim, side }: Grid, unit: string): string {
  return dim === 2 ? `${side} × ${side} ${unit}` : `${side} ${unit}, time runs down`;
}
