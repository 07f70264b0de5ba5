import { coarseGrid, fineGrid, type Grid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import { Viewport } from "../lattice/viewport";
import type { Frame, Measures, Session } from "../net";
import { find, setText } from "../ui/dom";
import { formatPercent } from "../ui/numbers";
import { Average } from "./average";

interface Pane {
  view: LatticeView;
  average: Average;
}

/** Shows every level of a run, through one viewport. */
export class LatticePanes {
  readonly element = find(".lattices");
  readonly viewport = new Viewport();
  /** The coarsest level's cell side. */
  q = 1;
  private readonly finePane: Pane;
  private readonly coarsePane: Pane;
  /** Takes the coarse pane's place while the twin runs. */
  private readonly twinPane: Pane;
  /** The levels between the fine and the coarse one, coarsest first. Spare panes are kept out of the page. */
  private readonly middlePanes: Pane[] = [];
  private averaging = false;
  private outlining = false;
  private last?: Frame;

  /** `onNewView` is given each view once, to attach gestures to it. */
  constructor(
    private readonly session: Session,
    private readonly onNewView: (view: LatticeView, lattices: LatticePanes) => void,
  ) {
    this.finePane = this.pane(find("[data-lattice=fine]"));
    this.coarsePane = this.pane(find("[data-lattice=coarse]"));
    this.twinPane = this.pane(find("[data-lattice=twin]"));
    session.on("frame", (frame) => this.draw(frame));
    session.on("measures", (measures) => this.showRejectedShares(measures));
  }

  get fine(): LatticeView {
    return this.finePane.view;
  }

  /** The coarse lattice in sight: the twin's while it runs. */
  get coarse(): LatticeView {
    return (this.last?.twin ? this.twinPane : this.coarsePane).view;
  }

  setAveraging(on: boolean): void {
    this.averaging = on;
    for (const { view } of [this.finePane, this.coarsePane, this.twinPane]) {
      const title = find(".lattice-title", view.figure);
      title.dataset.plain ??= title.textContent ?? "";
      setText(title, title.dataset.plain + (on ? ", averaged" : ""));
    }
    for (const { average } of [...this.panes(), this.twinPane]) average.clear();
    if (this.last) this.draw(this.last);
  }

  setOutlining(on: boolean): void {
    this.outlining = on;
    this.viewport.update({ gridCell: on ? this.q : 0 });
  }

  private panes(): Pane[] {
    return [this.finePane, this.coarsePane, ...this.middlePanes];
  }

  private pane(figure: HTMLElement): Pane {
    const view = new LatticeView(figure, this.viewport);
    this.onNewView(view, this);
    return { view, average: new Average() };
  }

  private draw(frame: Frame): void {
    const { last } = this;
    this.last = frame;
    if (String(last?.levels.map(({ q }) => q)) !== String(frame.levels.map(({ q }) => q)))
      this.arrange(frame);
    const restarted = last?.epoch !== frame.epoch;
    const edited = last?.steps === frame.steps && last.coverage !== frame.coverage;
    const grids = [fineGrid(frame), ...frame.levels.map((level) => coarseGrid(frame, level))];
    const drawPane = ({ view, average }: Pane, grid?: Grid) => {
      if (restarted || !grid) view.clearHistory();
      if (restarted || edited || !grid) average.clear();
      if (grid) view.draw(this.averaging ? average.add(grid) : grid);
    };
    for (const [i, pane] of this.panes().entries()) drawPane(pane, grids[i]);
    drawPane(this.twinPane, frame.twin && coarseGrid(frame, frame.twin));
    this.coarsePane.view.figure.hidden = Boolean(frame.twin);
    this.twinPane.view.figure.hidden = !frame.twin;
    find("[data-reconstruction]").hidden = !frame.reconstructed;
  }

  private arrange({ levels: [coarsest, ...middle] }: Frame): void {
    this.q = coarsest?.q ?? 1;
    this.viewport.update({ mark: undefined });
    this.setOutlining(this.outlining);
    const template = find<HTMLTemplateElement>("template", this.element);
    const figures = middle.map(({ q }, i) => {
      this.middlePanes[i] ??= this.pane(find("figure", document.importNode(template.content, true)));
      const { figure, canvas } = this.middlePanes[i].view;
      setText(find(".lattice-title", figure), `q = ${q}`);
      canvas.setAttribute("aria-label", `Lattice of cells of side ${q}`);
      return figure;
    });
    const between = find(".between");
    between.replaceChildren(...figures.reverse());
    between.hidden = figures.length === 0;
  }

  /** Under multilevel, says over each level what share of all proposals is rejected there. */
  private showRejectedShares({ acceptance }: Measures): void {
    const stages = this.session.state?.values.method === "multilevel" ? (acceptance?.stages ?? []) : [];
    const proposals = stages[0]?.reached;
    const stageOfPane = [stages.at(-1), ...stages.slice(0, -1)];
    for (const [i, { view }] of this.panes().entries()) {
      const stage = stageOfPane[i];
      const badge = find("[data-stops]", view.figure);
      badge.hidden = !stage || !proposals;
      if (stage && proposals)
        setText(badge, `stops ${formatPercent((stage.reached - stage.passed) / proposals)}`);
    }
  }
}
