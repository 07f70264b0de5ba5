// A move in words: its proposal, each level's test, and the outcome.

import type { Frame, Move, State } from "../net";
import { html } from "../ui/dom";
import { formatCount, formatNumber } from "../ui/numbers";
import { endsOf } from "./marks";

const signed = (value: number) => (value > 0 ? "+" : "") + formatNumber(value);

function item(title: string, verdict: string, ...children: (Node | string)[]): HTMLElement {
  const badge = html("span", { class: "badge" }, verdict);
  const heading = html("div", { class: "field" }, html("h3", {}, title), verdict && badge);
  return html("li", { "data-verdict": verdict }, heading, ...children);
}

function proposal(move: Move, { size, dim, reconstructed }: Frame): HTMLElement {
  const [first, second] = endsOf(move, size).map(({ x, y }) =>
    dim === 2 ? `(${x},\u00a0${y})` : `site\u00a0${x}`,
  );
  let text = `Move the particle at ${first} to the gap at ${second}.`;
  if (!second) text = move.from < 0 ? `Add a particle at ${first}.` : `Remove the particle at ${first}.`;
  if (reconstructed) text += " CGMC keeps only counts, so the fine picture need not match.";
  const skipped = move.skipped > 0 ? `${formatCount(move.skipped)} skipped` : "";
  return item("Proposed at random", skipped, html("p", {}, text));
}

/** What a coarse level sees of the move: the counts of its cells. The frame shows them after it. */
function counts(move: Move, q: number, { size, levels }: Frame): string {
  const level = levels.find((level) => level.q === q);
  const cells = endsOf(move, size).map(({ x, y, gain }) => {
    const index = Math.floor(y / q) * (size / q) + Math.floor(x / q);
    const before = (level?.counts[index] ?? 0) - (move.made ? gain : 0);
    return { index, text: `${before}\u00a0→\u00a0${before + gain}` };
  });
  if (cells[0]?.index === cells[1]?.index)
    return "Sees only each cell's count. Within one cell, none changes.";
  return `Sees only each cell's count: ${cells.map(({ text }) => text).join(" and ")}.`;
}

function figures(move: Move, i: number, beta: number): HTMLElement[] {
  const test = move.tests[i];
  if (!test) return [];
  const { energyChange, probability, random } = test;
  const cost = energyChange - (move.tests[i - 1]?.energyChange ?? 0);
  // Two numbers that decide the test must not read the same.
  const digits = [2, 3, 4].find((n) => formatNumber(random, n) !== formatNumber(probability, n));
  const chance = formatNumber(probability, digits);
  const rows = [
    ["energy change", signed(energyChange)],
    ...(i > 0 ? [["minus the coarser level's", signed(cost)]] : []),
    [
      "chance to pass",
      cost > 0 ? `exp(−${formatNumber(beta)} × ${formatNumber(cost)}) = ${chance}` : "1 (no rise)",
    ],
    ["random number", `${formatNumber(random, digits)} ${random < probability ? "<" : ">"} ${chance}`],
  ];
  const bar = html("div", { class: "move-chance" });
  bar.style.setProperty("--chance", `${100 * probability}%`);
  bar.style.setProperty("--random", `${100 * random}%`);
  const list = rows.map(([name = "", value = ""]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, value)),
  );
  return [html("dl", {}, ...list), bar];
}

export function explain(move: Move, { values, exact }: State, frame: Frame) {
  const { cells, tests, made } = move;
  const alone = cells.length === 1;
  const isFine = (i: number) => i === cells.length - 1 && !frame.reconstructed;
  const levels = cells.map((q, i) => {
    const title = isFine(i) ? "Fine test" : `Coarse test, q = ${q}`;
    if (i >= tests.length)
      return item(title, "not run", html("p", {}, "Never computed: that is the time saved."));
    let sees = counts(move, q, frame);
    if (isFine(i) && alone) sees = "Sums the energy over the sites in range.";
    else if (isFine(i)) sees = `Sees the sites, and corrects ${exact ? "" : "part of "}the coarse estimate.`;
    else if (!alone && values.strategy !== "corrections") sees += " It leaves out the short range.";
    const verdict = made || i < tests.length - 1 ? "passed" : "rejected";
    return item(title, verdict, html("p", {}, sees), ...figures(move, i, Number(values.beta)));
  });

  const rule =
    "A fall in energy always passes. A rise passes by luck, with the chance exp(−β\u00a0×\u00a0rise).";
  const lead = alone
    ? `A run is millions of moves like this, each put to one test. ${rule}`
    : `A run is millions of moves like this. A cheap coarse test comes first, so few need the costly fine one. ${rule}`;
  const last = tests.length - 1;
  const where = isFine(last)
    ? "the fine level"
    : `the coarse level${cells.length > 2 ? ` q = ${cells[last]}` : ""}`;
  const outcome = made
    ? "Accepted. The picture shows the result."
    : `Rejected at ${where}. The particles stay put.`;
  return { lead, items: [proposal(move, frame), ...levels], outcome };
}
