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

/** Samples of one quantity, with no gap between them. */
export interface Stretch {
  label: string;
  bins: Bin[];
}

export interface HistoryData {
  stretches: Stretch[];
  binSize: number;
  /** The time of the last sample. */
  latest: number;
}

/** A whole run's series in a bounded number of points: when it fills, neighbours merge in pairs. */
export class History {
  constructor(
    readonly data: HistoryData = { stretches: [], binSize: 1, latest: -1 },
    private readonly capacity = 400,
  ) {}

  get size(): number {
    return this.data.stretches.reduce((sum, { bins }) => sum + bins.length, 0);
  }

  /** A sample after a gap, or with another label than the last, begins a new stretch. */
  add(time: number, value: number, label: string, afterGap = false): void {
    const { data } = this;
    const last = data.stretches.at(-1);
    if (time < data.latest || (time === data.latest && label === last?.label)) return;
    data.latest = time;
    const sample = { count: 1, time, mean: value, scatter: 0 };
    const stretch = label === last?.label && !afterGap ? last : undefined;
    const bin = stretch?.bins.at(-1);
    if (bin && bin.count < data.binSize) {
      Object.assign(bin, merged(bin, sample));
      return;
    }
    if (this.size >= this.capacity) this.shrink();
    if (stretch) stretch.bins.push(sample);
    else data.stretches.push({ label, bins: [sample] });
  }

  /** A copy that ends at this time. */
  until(time: number): History {
    const stretches = this.data.stretches
      .map(({ label, bins }) => ({
        label,
        bins: bins.filter((bin) => bin.time <= time).map((bin) => ({ ...bin })),
      }))
      .filter(({ bins }) => bins.length > 0);
    const latest = Math.min(time, this.data.latest);
    return new History(
      { stretches, latest, binSize: stretches.length > 0 ? this.data.binSize : 1 },
      this.capacity,
    );
  }

  /** Each point is a mean, with the standard deviation of the samples behind it. */
  stretches(): { label: string; x: number[]; y: number[]; error: number[] }[] {
    return this.data.stretches.map(({ label, bins }) => ({
      label,
      x: bins.map((bin) => bin.time),
      y: bins.map((bin) => bin.mean),
      error: bins.map((bin) => Math.sqrt(bin.scatter / bin.count)),
    }));
  }

  private shrink(): void {
    const { stretches } = this.data;
    this.data.binSize *= 2;
    for (const stretch of stretches) {
      stretch.bins = stretch.bins.flatMap((bin, i, bins) => {
        const next = bins[i + 1];
        return i % 2 === 1 ? [] : [next ? merged(bin, next) : bin];
      });
    }
    // Stretches never merge, so of very many the oldest must go.
    while (this.size > 0.75 * this.capacity) stretches.shift();
  }
}
