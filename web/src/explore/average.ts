import type { Grid } from "../lattice/grid";

/** Old frames lose their weight over this many sweeps, or this many frames when those take longer. */
const decaySweeps = 10;
const decayFrames = 12;

/** A running time average of one level. It starts afresh when the grid changes shape. */
export class Average {
  private mean?: Float32Array;
  private steps = 0;
  private sweeps = 0;

  clear(): void {
    this.mean = undefined;
  }

  add(grid: Grid): Grid {
    const { counts, steps = 0, side, q, dim } = grid;
    const passed = (steps - this.steps) / (side * q) ** dim;
    this.steps = steps;
    if (this.mean?.length !== counts.length) {
      this.mean = Float32Array.from(counts);
      this.sweeps = 0;
    } else if (passed > 0) {
      this.sweeps += passed;
      const weight = Math.max(
        passed / (this.sweeps + passed),
        Math.min(passed / decaySweeps, 1 / decayFrames),
      );
      const { mean } = this;
      for (let i = 0; i < mean.length; i++) {
        mean[i] = (mean[i] ?? 0) * (1 - weight) + (counts[i] ?? 0) * weight;
      }
    }
    return { ...grid, counts: this.mean };
  }
}
