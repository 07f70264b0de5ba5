import type { Grid } from "./grid";

const rows = 256;
/** Longer lattices are averaged down to this, since browsers limit a canvas's width. */
const maxWidth = 4096;

/** The recent past of a one-dimensional lattice: one row a frame, with the newest at the bottom. */
export class SpaceTime {
  width = 0;
  /** Row-major, from 0 to 255. */
  shades = new Uint8Array();
  private last?: Grid;

  clear(): void {
    this.last = undefined;
  }

  add(grid: Grid): void {
    const { last } = this;
    this.last = grid;
    if (last?.side !== grid.side || last.q !== grid.q) {
      this.width = Math.min(grid.side, maxWidth);
      this.shades = new Uint8Array(this.width * rows);
    } else if (grid.steps === undefined || grid.steps !== last.steps) {
      this.shades.copyWithin(0, this.width);
    }
    const newest = this.shades.subarray(-this.width);
    for (let x = 0; x < this.width; x++) {
      const from = Math.floor((x * grid.side) / this.width);
      const to = Math.floor(((x + 1) * grid.side) / this.width);
      let sum = 0;
      for (let i = from; i < to; i++) sum += grid.counts[i] ?? 0;
      newest[x] = Math.round((255 * sum) / (grid.q * (to - from)));
    }
  }
}
