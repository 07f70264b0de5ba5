import type { Session } from "../net";
import { setText } from "../ui/dom";
import { Ballot } from "./ballot";
import { announceCard, cards, isChallenge, votePart } from "./card";
import { showHint } from "./challenge";
import { type Experiment, experimentOf, withNaN } from "./experiment";
import { Pane } from "./pane";
import { Question } from "./question";
import type { Scene } from "./scene";
import { SliderPanel } from "./slider";
import { AcceptanceTotals } from "./trial";

interface Shown {
  name: string;
  card: HTMLElement;
  experiment: Experiment;
  question?: Question | undefined;
}

/** Shows a follower the presenter's card and runs, and takes their vote. */
export class Mirror {
  current?: Shown;
  private scene?: Scene;
  private readonly left = new Pane("left");
  private readonly right = new Pane("right");
  private readonly slider = new SliderPanel();
  private readonly ballot: Ballot;

  constructor(private readonly session: Session) {
    this.ballot = new Ballot(session, () => this.showCard());
    session.on("scene", (scene) => this.show(scene as Scene));
    session.on("state", () => this.showSlider());
    session.on("frame", () => this.showRun());
    session.on("measures", () => this.showRun());
    // Enter on a choice would submit its form, which only the presenter's page acts on.
    addEventListener("submit", (event) => event.preventDefault());
  }

  private show(scene: Scene): void {
    const card = cards().find(({ dataset }) => dataset.step === scene.step);
    if (card && card !== this.current?.card) this.open(scene.step, card);
    if (!card || !this.current) return;
    this.scene = scene;
    this.left.mirror(scene.left, this.current.experiment);
    this.right.mirror(scene.right, this.current.experiment);
    this.showCard();
    this.showSlider();
    this.showRun();
  }

  private open(name: string, card: HTMLElement): void {
    const earlier = this.current?.card;
    const experiment = experimentOf(card);
    const question = isChallenge(card) ? undefined : new Question(card, experiment);
    this.current = { name, card, experiment, question };
    if (earlier) earlier.hidden = true;
    card.hidden = false;
    this.slider.attach(card, experiment);
    question?.form.append(votePart("panel"));
    announceCard(card, earlier !== undefined);
  }

  private showCard(): void {
    const { scene, current, ballot } = this;
    if (!scene || !current) return;
    const { question, card } = current;
    if (!question) {
      showHint(card, scene.hint);
      return;
    }
    const poll = ballot.pollOn(scene.step);
    question.choice = ballot.choiceIn(poll);
    question.locked = poll?.phase !== "open";
    question.showVotes(poll?.counts);
    votePart("panel").hidden = !poll;
    setText(votePart("mine"), poll ? ballot.describe(poll) : "");
    const { result, status = "asking" } = scene;
    if (result) question.answer(withNaN(result.left), withNaN(result.right), this.right.label());
    else question.show(status);
  }

  private showSlider(): void {
    const { state } = this.session;
    if (state && state.epoch === this.right.scene.start?.epoch)
      this.slider.show(state, this.left.scene.start?.curve);
  }

  /** Puts the room's run in the pane whose run is under way. */
  private showRun(): void {
    const { frame, measures } = this.session;
    const pane = this.right.scene.start ? this.right : this.left;
    const { start, end } = pane.scene;
    if (!start || end || frame?.epoch !== start.epoch || frame.seq < start.seq) return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    pane.draw(frame);
    if (measures?.epoch === start.epoch && measures.seq >= start.seq)
      pane.read(new AcceptanceTotals(0).add(measures));
  }
}
