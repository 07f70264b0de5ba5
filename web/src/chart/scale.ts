import { formatNumber, roundDown } from "../ui/numbers";

export interface Axis {
  label: string;
  log?: boolean;
  /** Fixed ends. An end that is left out follows the data. */
  min?: number;
  max?: number;
  /** Keeps the y axis from growing to the next round number. */
  tight?: boolean;
  /** Ticks of your own, as value and text, in place of round numbers. */
  ticks?: [number, string][];
}

/** Maps the values of one axis to pixels, and chooses its ticks. */
export class Scale {
  readonly ticks: [number, string][];
  private readonly low: number;
  private readonly high: number;
  from = 0;
  to = 1;

  /** With `widen`, free ends move out to the next tick. */
  constructor(
    private readonly axis: Axis,
    values: number[],
    tickCount: number,
    widen: boolean,
  ) {
    let [low, high] = this.extent(values);
    const wanted = (high - low) / Math.max(1, tickCount);
    const step = axis.log ? Math.ceil(wanted) : roundDown(wanted * 1.6);
    if (widen && axis.min === undefined) low = Math.floor(low / step) * step;
    if (widen && axis.max === undefined) high = Math.ceil(high / step) * step;
    this.low = low;
    this.high = high;
    this.ticks = axis.ticks ?? this.roundTicks(step);
  }

  /** NaN for a value that the axis cannot show. */
  place(value: number): number {
    const share = (this.transform(value) - this.low) / (this.high - this.low);
    return Number.isFinite(share) ? this.from + share * (this.to - this.from) : Number.NaN;
  }

  valueAt(pixel: number): number {
    const transformed = this.low + ((pixel - this.from) / (this.to - this.from)) * (this.high - this.low);
    return this.axis.log ? 10 ** transformed : transformed;
  }

  covers(pixel: number): boolean {
    return Math.abs(2 * pixel - this.from - this.to) <= Math.abs(this.to - this.from) + 1;
  }

  private transform(value: number): number {
    return this.axis.log ? Math.log10(value) : value;
  }

  private extent(values: number[]): [number, number] {
    const { min, max } = this.axis;
    const shown = values.map((value) => this.transform(value)).filter(Number.isFinite);
    if (shown.length === 0) shown.push(0, 1);
    const low = min === undefined ? shown.reduce((a, b) => Math.min(a, b)) : this.transform(min);
    const high = max === undefined ? shown.reduce((a, b) => Math.max(a, b)) : this.transform(max);
    if (high - low > 1e-9 * Math.abs(low)) return [low, high];
    const margin = Math.abs(low) / 10 || 1;
    return min === undefined ? [high - margin, high + (max === undefined ? margin : 0)] : [low, low + margin];
  }

  private roundTicks(step: number): [number, string][] {
    const { low, high } = this;
    const values: number[] = [];
    // A log axis of under two decades needs ticks between the powers of ten.
    const factors = this.axis.log && high - low < 2 ? [1, 2, 5] : [1];
    for (let i = Math.floor(low / step); i <= high / step + 1e-9; i++) {
      values.push(...factors.map((factor) => (this.axis.log ? factor * 10 ** (i * step) : i * step)));
    }
    const tolerance = (high - low) * 1e-9;
    return values
      .filter(
        (value) => this.transform(value) >= low - tolerance && this.transform(value) <= high + tolerance,
      )
      .map((value) => [value, formatNumber(value, 10)]);
  }
}
