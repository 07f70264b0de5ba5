import type { LatticePanes } from "../explore/panes";
import type { Place } from "../lattice/viewport";
import type { Frame, Move, State } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { explain } from "./explain";
import { marksOf, windowOf } from "./marks";

/** Opens the card, and zooms the lattices to a move until it closes. */
export class MoveView {
  private shown?: Move;
  private before?: { zoom: number; corner: Place };

  constructor(
    private readonly card: HTMLElement,
    private readonly lattices: LatticePanes,
  ) {}

  show(move: Move, state: State, frame: Frame): void {
    if (move === this.shown) return;
    const { lead, items, outcome } = explain(move, state, frame);
    this.fill(lead, items, outcome);
    this.shown = move;
    this.card.dataset.made = String(move.made);
    find("[data-until=fine]", this.card).hidden = move.cells.length === 1;

    const { zoom, corner } = this.lattices.viewport;
    this.before ??= { zoom, corner };
    const window = windowOf(move, frame);
    this.look(window);
    // The twin is another run, in which this move was not made.
    for (const outline of findAll(".lattice:not([data-lattice=twin]) .cell-mark", this.lattices.element)) {
      outline.before(marksOf(move, frame, window.zoom));
    }
  }

  refuse(message: string): void {
    this.fill("", [], message);
  }

  close(): void {
    this.fill("", [], "");
    this.card.hidden = true;
    if (this.before) this.look(this.before);
    this.before = undefined;
  }

  private fill(lead: string, items: HTMLElement[], outcome: string): void {
    const { card } = this;
    this.shown = undefined;
    card.hidden = false;
    card.dataset.made = "";
    for (const marks of findAll(".move-marks")) marks.remove();
    setText(find(".move-lead", card), lead);
    find("ol", card).replaceChildren(...items);
    setText(find(".move-outcome", card), outcome);
  }

  private look({ zoom, corner }: { zoom: number; corner: Place }): void {
    const { viewport } = this.lattices;
    Object.assign(viewport, { zoom, corner });
    viewport.pan(0, 0);
  }
}
