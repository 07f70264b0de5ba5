import { fineGrid, type Grid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import { decodePicture, type Lattice } from "../net";
import { capitalised, colourOf, describeRatio, describeTime, markExactness } from "../study/entrants";
import { find, findAll, html, setText } from "../ui/dom";
import { decimalsFor, formatNumber } from "../ui/numbers";
import { type Comparison, columnsOf, type Loss, type Observable } from "./types";

/** A view draws a ring as one row of its history. Filling them all makes a bar code. */
const spaceTimeRows = 256;

const meanings: Record<string, string> = {
  agrees:
    "The difference is within the noise, or the method is exact and its whole 95% interval is within the tolerance.",
  differs: "The 95% interval of the difference excludes zero.",
  "not converged": "The method is exact, so more steps would close this gap.",
  undecided: "The 95% interval of the difference includes zero, but is wide. More replicas will narrow it.",
};

/** CGMC holds only counts, so it is shown as cells. */
function cellsOf({ dim, size, sites }: Lattice, q: number): Grid {
  const side = size / q;
  const counts = new Uint32Array(side ** dim);
  sites.forEach((site, i) => {
    const cell = Math.floor(i / size / q) * side + Math.floor((i % size) / q);
    counts[cell] = (counts[cell] ?? 0) + site;
  });
  return { dim, side, q, counts };
}

/** A value with its sign, and its standard error. */
function withError(value: number, stderr: number, plus: string): string {
  const rounded = (x: number) => Math.abs(x).toFixed(decimalsFor(stderr));
  const sign = Number(rounded(value)) === 0 ? "" : value < 0 ? "−" : plus;
  return `${sign}${rounded(value)} ± ${rounded(stderr)}`;
}

function describeError({ error, error_stderr: stderr, band }: Observable): string {
  if (error === null || stderr === null) return "";
  return band
    ? `gap ${withError(100 * Math.abs(error), 100 * stderr, "")}%`
    : `${withError(100 * error, 100 * stderr, "+")}%`;
}

function cell(attributes: Record<string, string>, ...parts: (Node | string)[]): HTMLElement {
  return html("td", {}, html("div", { class: "finding", ...attributes }, ...parts));
}

const muted = (text: string) => html("span", { class: "muted" }, text);

/** While a row is still running, nothing is known to be unsettled. */
function unsettled(figure: { settled?: boolean }, complete?: boolean): HTMLElement[] {
  const title = "The two slowest coolings do not agree on this figure.";
  return complete && figure.settled === false
    ? [html("span", { class: "unsettled", title }, "not settled")]
    : [];
}

function finding(o: Observable | undefined, complete?: boolean): HTMLElement {
  if (!o || o.value === null) return cell({}, muted("none"));
  const band = o.band
    ? ` The gap is a share of the tallest band, and is widest from ${o.band.map((x) => formatNumber(x, 2)).join(" to ")}.`
    : "";
  const hooks = { "data-verdict": o.verdict, "data-cause": o.cause ?? "", "data-reading": o.reading };
  return cell(
    { ...hooks, title: meanings[o.reading] + band },
    ...(o.band ? [] : [html("span", {}, formatNumber(o.value))]),
    muted(describeError(o)),
    html("span", { class: "badge" }, o.reading),
    ...unsettled(o, complete),
  );
}

function lossCell(loss: Loss | undefined, complete?: boolean): HTMLElement {
  return loss
    ? cell({}, html("span", {}, withError(loss.value, loss.stderr, "")), ...unsettled(loss, complete))
    : cell({}, "0");
}

/** The methods side by side: a lattice of each, over its figures and their verdicts. */
export class Verdicts {
  private readonly table = find(".verdicts");
  private readonly views: LatticeView[] = [];
  /** What each view holds. The pictures stay the same while the other cell sides run. */
  private readonly shown: string[] = [];

  constructor() {
    const button = find("[data-action=figures]");
    button.addEventListener("click", () => {
      const all = this.table.classList.toggle("all-figures");
      button.setAttribute("aria-expanded", String(all));
      setText(button, all ? "Fewer figures" : "All figures");
    });
  }

  draw(c: Comparison): void {
    const columns = columnsOf(c);
    this.table.hidden = columns.length === 0;
    // A phone has room for the main cell side alone.
    const minor = columns.map(({ row }) => row !== undefined && row.q !== c.q);
    const fill = (line: HTMLElement, cells: HTMLElement[]) => {
      for (const [i, one] of cells.entries()) one.classList.toggle("minor", minor[i]);
      line.replaceChildren(find("th", line), ...cells);
    };
    this.drawLattices(c, minor);
    for (const line of findAll("[data-observable]", this.table)) {
      const name = line.dataset.observable ?? "";
      const any = columns.map(({ row }) => row?.observables[name]).find((o) => o?.has_figure);
      line.hidden = !any;
      line.classList.toggle("headline", name === c.headline);
      const reference = any?.band
        ? muted("a curve")
        : any?.reference == null
          ? muted("none")
          : formatNumber(any.reference);
      fill(
        line,
        columns.map(({ row }) => (row ? finding(row.observables[name], row.complete) : cell({}, reference))),
      );
    }
    const losses = find("[data-loss]", this.table);
    losses.hidden = !c.annealed;
    fill(
      losses,
      columns.map(({ row }) => lossCell(row?.information_loss, row?.complete)),
    );
    const costs = find("[data-cost]", this.table);
    costs.hidden = false;
    fill(
      costs,
      columns.map(({ outcome: { cost }, row }) =>
        cell({}, describeTime(cost), row ? muted(describeRatio(cost)) : ""),
      ),
    );
    find("[data-notes]").replaceChildren(...c.notes.map((note) => html("p", {}, note)));
  }

  private drawLattices(c: Comparison, minor: boolean[]): void {
    const [head, columns] = [find("thead tr", this.table), columnsOf(c)];
    while (this.views.length < columns.length) {
      const column = document.importNode(find<HTMLTemplateElement>("[data-entrant]").content, true);
      head.append(column);
      this.views.push(new LatticeView(find("th:last-child figure", head)));
    }
    this.table.style.setProperty("--columns", String(columns.length));
    this.table.style.setProperty("--main-columns", String(minor.filter((one) => !one).length));
    this.table.classList.toggle("crowded", columns.length > 3);
    this.views.forEach((view, i) => {
      const { outcome, picture } = columns[i] ?? {};
      view.figure.closest("th")?.toggleAttribute("hidden", !outcome);
      view.figure.closest("th")?.classList.toggle("minor", minor[i] ?? false);
      if (!outcome || !picture) return;
      const title = find(".lattice-title", view.figure);
      const name = capitalised(outcome.title);
      setText(title, name);
      title.className = `lattice-title swatch series-${colourOf(outcome, c.rows)}`;
      markExactness(find(".badge", view.figure), outcome);
      const coarse = outcome.method === "cgmc";
      view.canvas.dataset.level = coarse ? "coarse" : "fine";
      view.canvas.setAttribute("aria-label", `${name}: the lattice of the first replica`);
      this.table.classList.toggle("ring", picture.dim === 1);
      const shown = `${name} ${picture.dim} ${picture.size} ${picture.bits}`;
      if (this.shown[i] === shown) return;
      this.shown[i] = shown;
      const lattice = decodePicture(picture);
      const grid = coarse ? cellsOf(lattice, outcome.q) : fineGrid(lattice);
      for (let row = 0; row < (grid.dim === 1 ? spaceTimeRows : 1); row++) view.draw(grid);
    });
  }
}
