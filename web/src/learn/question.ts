import { find, findAll, setText } from "../ui/dom";
import { contrast, type Experiment, type Measurement, outcomeOf } from "./experiment";

export type Status = "asking" | "running" | "answered";

/** What a step's card shows of its question: the choices, and then the verdict. */
export class Question {
  status: Status = "asking";
  readonly form: HTMLFormElement;
  private isLocked = false;
  private readonly inputs: HTMLInputElement[];

  constructor(
    private readonly card: HTMLElement,
    private readonly experiment: Experiment,
    private readonly changed?: () => void,
  ) {
    this.form = find("form", card);
    this.inputs = findAll<HTMLInputElement>(".choice input", card);
  }

  /** The position of the prediction, or -1. */
  get choice(): number {
    return this.inputs.findIndex(({ checked }) => checked);
  }

  set choice(choice: number) {
    for (const [i, input] of this.inputs.entries()) input.checked = i === choice;
  }

  /** Keeps the prediction from being changed, even while the question is asked. */
  set locked(locked: boolean) {
    this.isLocked = locked;
    find<HTMLFieldSetElement>("fieldset", this.card).disabled = locked || this.status !== "asking";
  }

  /** Shows each choice's share of a class's votes as a bar, or with no counts takes the bars away. */
  showVotes(counts?: number[]): void {
    const total = counts?.reduce((sum, count) => sum + count, 0) ?? 0;
    this.card.classList.toggle("tallied", Boolean(counts));
    for (const [i, choice] of findAll(".choice", this.card).entries()) {
      const [count, label] = [counts?.[i] ?? 0, find("[data-count]", choice)];
      choice.style.setProperty("--share", `${total && (100 * count) / total}%`);
      label.hidden = !counts;
      setText(label, counts ? `${count} ${count === 1 ? "vote" : "votes"}` : "");
    }
  }

  show(status: Status, happened?: number): void {
    const { card } = this;
    this.status = status;
    card.dataset.status = status;
    for (const part of findAll("[data-when]:not([data-control])", card)) {
      part.hidden = part.dataset.when !== status;
    }
    for (const [i, badge] of findAll("[data-happened]", card).entries()) badge.hidden = i !== happened;
    find<HTMLFieldSetElement>("fieldset", card).disabled = this.isLocked || status !== "asking";
    const button = find("[data-test]", card);
    button.hidden = status === "answered";
    // Not `disabled`, which would drop the focus.
    button.ariaDisabled = String(status === "running");
    this.changed?.();
  }

  /** Shows the verdict. `label` names what was measured. */
  answer(left: Measurement, right: Measurement, label: string): void {
    const { card, experiment, choice } = this;
    const outcome = outcomeOf(experiment, left, right);
    const happened = outcome && experiment.choices?.indexOf(outcome);
    const judged = happened === choice ? "right" : "wrong";
    const verdict = !outcome ? "none" : choice < 0 ? "" : judged;
    for (const line of findAll("[data-verdict]", card)) line.hidden = line.dataset.verdict !== verdict;
    setText(find("[data-figures]", card), `${label}: ${contrast(experiment, left, right)}.`);
    find("[data-unusual]", card).hidden = outcome?.usual === true;
    const hadFocus = this.form.contains(document.activeElement);
    this.show("answered", happened);
    if (!hadFocus) return;
    find(".verdict", card).focus({ preventScroll: true });
    find(".verdict", card).scrollIntoView({ block: "nearest" });
  }
}
