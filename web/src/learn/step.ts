import { find } from "../ui/dom";
import { Activity, type Stage } from "./activity";
import type { Answer } from "./answers";
import { Question } from "./question";
import type { CardScene } from "./scene";

const rightSeconds = 4;

/** One step: it shows the run on the left, takes a prediction, tests it on the right, and hands over the slider. */
export class Step extends Activity {
  readonly question = new Question(this.card, this.experiment, () => this.stage.changed());

  constructor(card: HTMLElement, stage: Stage) {
    super(card, stage);
    const { question } = this;
    question.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (question.status === "asking") this.test();
    });
    question.form.addEventListener("change", () => this.remember());
    find("[data-again]", card).addEventListener("click", () => {
      stage.session.newSeed();
      this.start();
      this.test();
    });
    find("[data-clear]", card).addEventListener("click", () => {
      this.clear();
      find("input", question.form).focus();
    });
  }

  get scene(): CardScene {
    const { status } = this.question;
    return { status, result: status === "answered" ? this.stage.answers.get(this.name)?.result : undefined };
  }

  /** Forgets the prediction and its test, and asks again. */
  clear(): void {
    this.stage.answers.set(this.name, undefined);
    this.question.show("asking");
    this.resume();
  }

  override close(): void {
    super.close();
    this.question.show("asking");
  }

  resume(): void {
    const { question } = this;
    const answer = this.stage.answers.get(this.name);
    const interrupted = question.status === "running";
    question.choice = answer?.choice ?? -1;
    question.show("asking");
    if (answer?.result && !interrupted) this.replay(answer.result);
    else this.start();
    if (interrupted) this.test();
  }

  protected tried(): void {}

  private remember(result?: Answer["result"]): void {
    this.stage.answers.set(this.name, { choice: this.question.choice, result });
  }

  /** Shows an earlier result at once, and makes its pictures again from its seed. */
  private async replay({ seed, left, right }: NonNullable<Answer["result"]>): Promise<void> {
    const { stage, experiment } = this;
    stage.session.set({ seed });
    this.start(0);
    this.question.answer(left, right, stage.right.label());
    const { signal } = this.attempt;
    const pictured = this.runRight(experiment.right, { seconds: 0 });
    // The figures stay those of the verdict: shares are summed over whichever measurements arrive.
    if ((await this.left) && !signal.aborted) stage.left.finish(left);
    if (await pictured) stage.right.finish(right);
  }

  async test(): Promise<void> {
    const { question, stage } = this;
    const { signal } = this.attempt;
    question.show("running");
    find("[data-test]", this.card).focus();
    const right = await this.runRight(this.experiment.right, { seconds: rightSeconds });
    const left = await this.left;
    if (signal.aborted) return;
    if (left && right) {
      this.remember({ seed: stage.session.state?.values.seed ?? "", left, right });
      question.answer(left, right, stage.right.label());
    } else {
      this.remember();
      question.show("asking");
      this.start();
    }
  }
}
