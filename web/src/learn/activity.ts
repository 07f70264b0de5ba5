import type { Refusal, Session } from "../net";
import type { Answers } from "./answers";
import { type Experiment, experimentOf, type Measurement, type Trial } from "./experiment";
import type { Pane } from "./pane";
import type { CardScene } from "./scene";
import type { SliderPanel } from "./slider";
import { runTrial, type Showing } from "./trial";

/** What all the cards of the page share. */
export interface Stage {
  session: Session;
  left: Pane;
  right: Pane;
  slider: SliderPanel;
  answers: Answers;
  /** Called when a card shows something else. */
  changed: () => void;
}

const leftSeconds = 2;
const sliderSeconds = 2;
/** A drag starts a run no more often than this, so that commands do not pile up. */
const sliderGapMs = 250;

/** What a step and a challenge have in common: a card, a run on the left, and a slider for the run on the right. */
export abstract class Activity {
  readonly experiment: Experiment;
  /** Ends both runs. */
  protected attempt = new AbortController();
  protected left?: Promise<Measurement | undefined>;
  private rightRun = new AbortController();
  private moves = 0;
  private nextStart = 0;
  /** The slider's last value that the server took. */
  private accepted = "";

  constructor(
    readonly card: HTMLElement,
    protected readonly stage: Stage,
  ) {
    this.experiment = experimentOf(card);
  }

  /** As in the address: "wavelength/2". */
  get name(): string {
    return this.card.dataset.step ?? "";
  }

  /** Shows the card as it was left. */
  open(): void {
    this.card.hidden = false;
    this.stage.slider.attach(this.card, this.experiment, (value) => this.move(value));
    this.resume();
  }

  close(): void {
    this.card.hidden = true;
    this.stop();
  }

  /** What the card says of the runs, for followers. */
  abstract get scene(): CardScene;

  /** Makes the runs that the card should show: on opening, and when the server has lost them. */
  abstract resume(): void;

  /** Takes the result of a run that the slider made, or nothing as one starts. */
  protected abstract tried(result?: { value: string; left: Measurement; right: Measurement }): void;

  /** Clears both panes, and runs the left one. */
  protected start(seconds = leftSeconds): void {
    const { experiment, stage } = this;
    this.stop();
    this.accepted = "";
    this.attempt = new AbortController();
    stage.left.prepare(experiment.left.title, experiment);
    stage.right.prepare(experiment.right.title, experiment);
    this.left = runTrial(stage.session, experiment.left, this.attempt.signal, { pane: stage.left, seconds });
  }

  /** Runs a trial on the right, in place of any other, once the left one is over. */
  protected async runRight(
    trial: Trial,
    showing: Showing,
    redoLeft = false,
  ): Promise<Measurement | undefined> {
    const { session, left, right, slider } = this.stage;
    this.rightRun.abort();
    this.rightRun = new AbortController();
    const { signal } = this.rightRun;
    if (!(await this.left) || signal.aborted) return undefined;
    if (redoLeft && !(await runTrial(session, this.experiment.left, signal, { seconds: 0 })))
      return undefined;
    const { moves } = this;
    return runTrial(session, trial, signal, {
      ...showing,
      pane: right,
      began: (state) => {
        if (moves === this.moves) slider.show(state, left.scene.start?.curve);
        showing.began?.(state);
      },
    });
  }

  /** Runs the right again with the slider at this value. It answers as soon as the server has. */
  protected async move(text: string): Promise<Refusal[]> {
    const { experiment, stage, attempt } = this;
    const { name, sweeps } = experiment.slider;
    const move = ++this.moves;
    await new Promise((resolve) => setTimeout(resolve, this.nextStart - performance.now()));
    const left = await this.left;
    if (move !== this.moves || attempt.signal.aborted || !left) return [];
    this.nextStart = performance.now() + sliderGapMs;

    const values = `${experiment.right.values}&${new URLSearchParams({ [name]: text })}`;
    const trial = { ...experiment.right, values, ...(sweeps && { continues: true, sweeps }) };
    let value = text;
    return new Promise((answer) => {
      const showing: Showing = {
        seconds: sliderSeconds,
        refused: (refusals) => {
          answer(refusals);
          // The refused value has cut short the run before it.
          if (this.accepted && this.accepted !== text) this.move(this.accepted);
        },
        began: ({ resolved }) => {
          value = this.accepted = resolved[name] ?? text;
          stage.right.rename(`With ${stage.slider.describe(value)}`);
          this.tried();
          answer([]);
        },
      };
      this.runRight(trial, showing, !sweeps && trial.continues).then((right) => {
        if (right) this.tried({ value, left, right });
        answer([]);
      });
    });
  }

  private stop(): void {
    this.attempt.abort();
    this.rightRun.abort();
  }
}
