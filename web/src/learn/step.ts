import type { Session } from "../net";
import { find, findAll, setText } from "../ui/dom";
import type { Answer, Answers } from "./answers";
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
    private readonly answers: Answers,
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
    this.form.addEventListener("change", () => this.remember());
    find("[data-clear]", card).addEventListener("click", () => {
      answers.set(this.name, undefined);
      this.open();
      find("input", this.form).focus();
    });
  }

  /** As in the address: "wavelength/2". */
  get name(): string {
    return this.card.dataset.step ?? "";
  }

  /** Shows the step as it was left. */
  open(): void {
    const answer = this.answers.get(this.name);
    this.card.hidden = false;
    this.form.reset();
    this.show("asking");
    const chosen = answer && findAll<HTMLInputElement>("input", this.form)[answer.choice];
    if (chosen) chosen.checked = true;
    if (chosen && answer.result) this.replay(answer.result);
    else this.start();
  }

  close(): void {
    this.card.hidden = true;
    this.attempt.abort();
  }

  /** Does again whatever was under way when the server lost the run. */
  recover(): void {
    const result = this.answers.get(this.name)?.result;
    if (this.status === "answered" && result) this.replay(result);
    else this.start();
    if (this.status === "running") this.test();
  }

  private get choice(): number {
    return Number(find<HTMLInputElement>(":checked", this.form).value);
  }

  private remember(result?: Answer["result"]): void {
    this.answers.set(this.name, { choice: this.choice, result });
  }

  private start(seconds = leftSeconds): void {
    const { experiment, panes } = this;
    this.attempt.abort();
    this.attempt = new AbortController();
    panes.left.prepare(experiment.left, experiment);
    panes.right.prepare(experiment.right, experiment);
    this.left = runTrial(this.session, experiment.left, panes.left, seconds, this.attempt.signal);
  }

  /** Shows an earlier result at once, and makes its pictures again from its seed. */
  private async replay({ seed, left, right }: NonNullable<Answer["result"]>): Promise<void> {
    const { session, experiment, panes } = this;
    session.set({ seed });
    this.start(0);
    this.answer(left, right);
    const { signal } = this.attempt;
    // The figures stay those of the verdict: shares are summed over whichever measurements arrive.
    if (!(await this.left) || signal.aborted) return;
    panes.left.read(left);
    if (await runTrial(session, experiment.right, panes.right, 0, signal)) panes.right.read(right);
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
    if (left && right) {
      this.remember({ seed: this.session.state?.values.seed ?? "", left, right });
      this.answer(left, right);
    } else {
      this.remember();
      this.open();
    }
  }

  private answer(left: Measurement, right: Measurement): void {
    const { card, experiment } = this;
    const outcome = outcomeOf(experiment, left, right);
    const predicted = experiment.choices[this.choice];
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
