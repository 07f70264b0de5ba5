import { fineGrid, type Grid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import { decodePicture, type Lattice } from "../net";
import { capitalised, colourOf, describeRatio, describeTime, markExactness } from "../study/entrants";
import { find, findAll, html, setText } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import { type Comparison, mainRows, type Observable, type Outcome } from "./types";

/** A view draws a ring as one row of its history. Filling them all makes a bar code. */
const spaceTimeRows = 256;

const meanings = {
  differs: "The 95% interval of the difference excludes zero.",
  "within-noise": "The 95% interval of the difference includes zero, and is narrower than the tolerance.",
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

/** A difference and its standard error in percent, both to the latter's first digit. */
function describeError({ error, error_stderr: stderr, band }: Observable): string {
  if (error === null || stderr === null) return "";
  const decimals = stderr > 0 ? Math.min(4, Math.max(0, -Math.floor(Math.log10(stderr / 0.0095)))) : 0;
  const percent = (share: number) => Math.abs(100 * share).toFixed(decimals);
  const sign = Number(percent(error)) === 0 ? "" : error < 0 ? "−" : "+";
  return `${band ? "gap " : sign}${percent(error)} ± ${percent(stderr)}%`;
}

function cell(attributes: Record<string, string>, ...parts: (Node | string)[]): HTMLElement {
  return html("td", {}, html("div", { class: "finding", ...attributes }, ...parts));
}

const muted = (text: string) => html("span", { class: "muted" }, text);

function finding(o: Observable | undefined): HTMLElement {
  if (!o) return cell({}, "–");
  const word = o.cause === "not-converged" ? "not converged" : o.verdict.replace("-", " ");
  const band = o.band
    ? ` The gap is a share of the tallest band, and is widest from ${o.band.map((x) => formatNumber(x, 2)).join(" to ")}.`
    : "";
  return cell(
    { "data-verdict": o.verdict, "data-cause": o.cause ?? "", title: meanings[o.verdict] + band },
    ...(o.band ? [] : [html("span", {}, formatNumber(o.value))]),
    muted(describeError(o)),
    html("span", { class: "badge" }, word),
  );
}

/** The methods side by side: a lattice of each, over its figures and their verdicts. */
export class Verdicts {
  private readonly table = find(".verdicts");
  private readonly views: LatticeView[] = [];
  /** What each view holds. The pictures stay the same while the other cell sides run. */
  private readonly shown: string[] = [];

  draw(c: Comparison): void {
    const rows = mainRows(c);
    this.drawLattices(c, [c.reference, ...rows]);
    const fill = (line: HTMLElement, cells: HTMLElement[]) =>
      line.replaceChildren(find("th", line), ...cells);
    for (const line of findAll("[data-observable]", this.table)) {
      const found = rows.map((row) => row.observables[line.dataset.observable ?? ""]);
      const any = found.find((o) => (o?.value ?? o?.reference) != null);
      line.hidden = !any;
      line.classList.toggle("headline", line.dataset.observable === c.headline);
      const reference = any?.band ? muted("see below") : formatNumber(any?.reference);
      fill(line, [cell({}, reference), ...found.map(finding)]);
    }
    const costs = find("[data-cost]", this.table);
    costs.hidden = false;
    fill(costs, [
      cell({}, describeTime(c.reference.cost)),
      ...rows.map(({ cost }) => cell({}, describeTime(cost), muted(describeRatio(cost)))),
    ]);
    find("[data-notes]").replaceChildren(...c.notes.map((note) => html("p", {}, note)));
  }

  private drawLattices(c: Comparison, outcomes: Outcome[]): void {
    const head = find("thead tr", this.table);
    while (this.views.length < outcomes.length) {
      const column = document.importNode(find<HTMLTemplateElement>("[data-entrant]").content, true);
      head.append(column);
      this.views.push(new LatticeView(find("th:last-child figure", head)));
    }
    this.table.style.setProperty("--columns", String(outcomes.length));
    this.table.classList.toggle("crowded", outcomes.length > 3);
    this.views.forEach((view, i) => {
      const [outcome, picture] = [outcomes[i], c.pictures[i]];
      view.figure.closest("th")?.toggleAttribute("hidden", !outcome);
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
