interface Bin {
  count: number;
  time: number;
  mean: number;
  /** The sum of squared distances from the mean. */
  scatter: number;
}

function merged(a: Bin, b: Bin): Bin {
  const count = a.count + b.count;
  const gap = b.mean - a.mean;
  return {
    count,
    time: a.time + ((b.time - a.time) * b.count) / count,
    mean: a.mean + (gap * b.count) / count,
    scatter: a.scatter + b.scatter + (gap * gap * a.count * b.count) / count,
  };
}

/** A whole run's series in a bounded number of points: when it fills, neighbours merge in pairs. */
export class History {
  private bins: Bin[] = [];
  private binSize = 1;
  private latest = Number.NEGATIVE_INFINITY;

  constructor(private readonly capacity = 400) {}

  add(time: number, value: number): void {
    if (time <= this.latest) return;
    this.latest = time;
    const sample = { count: 1, time, mean: value, scatter: 0 };
    const last = this.bins.at(-1);
    if (last && last.count < this.binSize) {
      Object.assign(last, merged(last, sample));
      return;
    }
    if (this.bins.length >= this.capacity) this.halve();
    this.bins.push(sample);
  }

  /** Each point is a mean, with the standard deviation of the samples behind it. */
  series(): { x: number[]; y: number[]; error: number[] } {
    return {
      x: this.bins.map((bin) => bin.time),
      y: this.bins.map((bin) => bin.mean),
      error: this.bins.map((bin) => Math.sqrt(bin.scatter / bin.count)),
    };
  }

  private halve(): void {
    this.binSize *= 2;
    this.bins = this.bins.flatMap((bin, i, bins) => {
      const next = bins[i + 1];
      return i % 2 === 1 ? [] : [next ? merged(bin, next) : bin];
    });
  }
}
