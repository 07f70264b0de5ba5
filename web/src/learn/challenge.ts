import { find, setText } from "../ui/dom";
import { Activity } from "./activity";
import { type Hint, hintFor, type Measurement } from "./experiment";
import type { CardScene } from "./scene";

const leftSeconds = 1;

/** Shows what a challenge says of the last run, or with no hint that a run is under way. */
export function showHint(card: HTMLElement, hint?: Hint): void {
  find(".verdict", card).dataset.state = hint ? (hint.met ? "met" : "unmet") : "running";
  setText(find(".verdict strong", card), hint ? (hint.met ? "Challenge met." : "Not yet.") : "Running…");
  setText(find(".verdict span", card), hint?.text ?? "");
  find(".button", card).classList.toggle("primary", hint?.met === true);
}

/** A lesson's last card: a goal to reach with the slider, which each run is checked against. */
export class Challenge extends Activity {
  private hint?: Hint | undefined;

  get scene(): CardScene {
    return { hint: this.hint };
  }

  resume(): void {
    const { right, slider } = this.experiment;
    const start = new URLSearchParams(right.values).get(slider.name) ?? "";
    const value = this.stage.answers.progress(this.name)?.value ?? start;
    this.stage.slider.showValue(value);
    this.tried();
    this.start(leftSeconds);
    this.move(value);
  }

  protected tried(result?: { value: string; left: Measurement; right: Measurement }): void {
    const hint = result && hintFor(this.experiment, result.left, result.right, Number(result.value));
    this.hint = hint;
    showHint(this.card, hint);
    this.stage.changed();
    if (result) this.stage.answers.setProgress(this.name, result.value, hint?.met === true);
  }
}
