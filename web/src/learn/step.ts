import type { Session } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { contrast, type Experiment, type Measurement, outcomeOf } from "./experiment";
import type { Pane } from "./pane";
import { runTrial } from "./trial";

type Status = "asking" | "running" | "answered";

const leftSeconds = 2;
const rightSeconds = 4;

/** One step's card: it shows the run on the left, takes a prediction, and tests it on the right. */
export class Step {
  private readonly experiment: Experiment;
  private readonly form: HTMLFormElement;
  private status: Status = "asking";
  private attempt = new AbortController();
  private left?: Promise<Measurement | undefined>;

  constructor(
    readonly card: HTMLElement,
    private readonly session: Session,
    private readonly panes: { left: Pane; right: Pane },
  ) {
    this.experiment = JSON.parse(card.dataset.experiment ?? "");
    this.form = find("form", card);
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.status === "asking") this.test();
    });
    find("[data-again]", card).addEventListener("click", () => {
      session.newSeed();
      this.start();
      this.test();
    });
  }

  open(): void {
    this.card.hidden = false;
    this.form.reset();
    this.show("asking");
    this.start();
  }

  close(): void {
    this.card.hidden = true;
    this.attempt.abort();
  }

  /** Does again whatever was under way when the server lost the run. */
  recover(): void {
    if (this.status === "answered") return;
    this.start();
    if (this.status === "running") this.test();
  }

  private start(): void {
    const { experiment, panes } = this;
    this.attempt.abort();
    this.attempt = new AbortController();
    panes.left.prepare(experiment.left, experiment);
    panes.right.prepare(experiment.right, experiment);
    this.left = runTrial(this.session, experiment.left, panes.left, leftSeconds, this.attempt.signal);
  }

  private async test(): Promise<void> {
    const { signal } = this.attempt;
    this.show("running");
    find("button", this.form).focus();
    const left = await this.left;
    if (signal.aborted) return;
    const right =
      left && (await runTrial(this.session, this.experiment.right, this.panes.right, rightSeconds, signal));
    if (signal.aborted) return;
    if (left && right) this.answer(left, right);
    else this.open();
  }

  private answer(left: Measurement, right: Measurement): void {
    const { card, experiment } = this;
    const outcome = outcomeOf(experiment, left, right);
    const predicted = experiment.choices[Number(find<HTMLInputElement>(":checked", card).value)];
    const verdict = outcome ? (outcome === predicted ? "right" : "wrong") : "none";
    for (const line of findAll("[data-verdict]", card)) line.hidden = line.dataset.verdict !== verdict;
    setText(
      find("[data-figures]", card),
      `${this.panes.right.label()}: ${contrast(experiment, left, right)}.`,
    );
    find("[data-unusual]", card).hidden = outcome?.usual === true;
    const hadFocus = this.form.contains(document.activeElement);
    this.show("answered", outcome && experiment.choices.indexOf(outcome));
    if (!hadFocus) return;
    find(".verdict", card).focus({ preventScroll: true });
    find(".result", card).scrollIntoView({ block: "nearest" });
  }

  private show(status: Status, happened?: number): void {
    const { card } = this;
    this.status = status;
    for (const part of findAll("[data-when]", card)) part.hidden = part.dataset.when !== status;
    for (const [i, badge] of findAll("[data-happened]", card).entries()) badge.hidden = i !== happened;
    find<HTMLFieldSetElement>("fieldset", card).disabled = status !== "asking";
    const button = find("button", this.form);
    button.hidden = status === "answered";
    // Not `disabled`, which would drop the focus.
    button.ariaDisabled = String(status === "running");
  }
}
