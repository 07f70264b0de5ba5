// The distances at which a particle attracts and repels others, read off the curve of J.

import type { State } from "../net";

/** The distances, in sites, over which J keeps one sign. */
export interface Ring {
  from: number;
  to: number;
  attracts: boolean;
  /** The weak, endless tail of the ring before it. */
  faint?: boolean;
}

export interface Rings {
  rings: Ring[];
  /** No pair interacts beyond this offset along an axis. */
  reach: number;
}

/** The outermost ring ends where J has faded to this share of that ring's strongest. */
const faded = 0.05;

/** The ranges of a Morse potential's terms: the distances at which they have fallen to 1/e. Others have none. */
export function rangesOf({ resolved: { potential, j0, chi, ra, rr } }: Pick<State, "resolved">): number[] {
  if (!potential?.startsWith("morse") || Number(j0) === 0) return [];
  return (Number(chi) === 0 ? [ra] : [ra, rr]).map(Number);
}

export function ringsOf({ curve: { r, j }, resolved }: Pick<State, "curve" | "resolved">): Rings {
  const crossing = (i: number, level: number) => {
    const [r0 = 0, r1 = 0, j0 = 0, j1 = 0] = [r[i - 1], r[i], j[i - 1], j[i]];
    return r0 + ((r1 - r0) * (level - j0)) / (j1 - j0);
  };
  // A table ends with its last point. A formula goes on beyond the curve, to its cut-off if it has one.
  const { potential = "", cutoff, size } = resolved;
  const end = potential === "custom" ? (r.at(-1) ?? 0) : Number.POSITIVE_INFINITY;
  const hasCutoff = potential.startsWith("morse");
  const reach = Math.min(Number(size) / 2, hasCutoff ? Number(cutoff) + 0.5 : Number.POSITIVE_INFINITY);

  const rings: Ring[] = [];
  let first = 0;
  j.forEach((value, i) => {
    const before = j[i - 1] ?? 0;
    if (Math.sign(value) === Math.sign(before)) return;
    const at = i === 0 ? 0 : crossing(i, 0);
    const open = rings.at(-1);
    if (open && before !== 0) open.to = at;
    if (value === 0) return;
    rings.push({ from: at, to: end, attracts: value > 0 });
    first = i;
  });

  const last = rings.at(-1);
  if (!last) return { rings, reach };
  const strengths = j.map((value, i) => (i < first ? 0 : Math.abs(value)));
  const limit = faded * Math.max(...strengths);
  const weakFrom = strengths.map((strength) => strength >= limit).lastIndexOf(true) + 1;
  if (weakFrom < j.length) {
    const { to, attracts } = last;
    last.to = crossing(weakFrom, attracts ? limit : -limit);
    if (!hasCutoff && !Number.isFinite(to)) rings.push({ from: last.to, to, attracts, faint: true });
  }
  return { rings, reach };
}
