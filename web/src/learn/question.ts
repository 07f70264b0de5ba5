import { find, findAll, setText } from "../ui/dom";
import { contrast, type Experiment, type Measurement, outcomeOf } from "./experiment";

export type Status = "asking" | "running" | "answered";

/** What a step's card shows of its question: the choices, and then the verdict. */
export class Question {
  status: Status = "asking";
  readonly form: HTMLFormElement;
  private readonly inputs: HTMLInputElement[];

  constructor(
    private readonly card: HTMLElement,
    private readonly experiment: Experiment,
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

  show(status: Status, happened?: number): void {
    const { card } = this;
    this.status = status;
    card.dataset.status = status;
    for (const part of findAll("[data-when]:not([data-control])", card)) {
      part.hidden = part.dataset.when !== status;
    }
    for (const [i, badge] of findAll("[data-happened]", card).entries()) badge.hidden = i !== happened;
    find<HTMLFieldSetElement>("fieldset", card).disabled = status !== "asking";
    const button = find("[data-test]", card);
    button.hidden = status === "answered";
    // Not `disabled`, which would drop the focus.
    button.ariaDisabled = String(status === "running");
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
