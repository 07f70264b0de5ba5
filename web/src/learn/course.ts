import { share } from "../classroom/share";
import type { Session } from "../net";
import { notify } from "../ui/notices";
import type { Activity, Stage } from "./activity";
import { Answers } from "./answers";
import { announceCard, cards, isChallenge } from "./card";
import { Challenge } from "./challenge";
import { Pane } from "./pane";
import { showProgress } from "./progress";
import type { Scene } from "./scene";
import { SliderPanel } from "./slider";
import { Step } from "./step";
import { Votes } from "./votes";

/** The lessons on this page's own run: for someone alone, or for a presenter. The address names the card. */
export class Course {
  current?: Activity;
  private readonly stage: Stage;
  private readonly activities: Activity[];
  private readonly votes: Votes;

  constructor(session: Session, seed: string | null) {
    const answers: Answers = new Answers(seed, () => showProgress(answers));
    const shareScene = share(session, "scene", () => this.scene());
    const changed = () => {
      shareScene();
      this.votes.show();
    };
    const [left, right] = [new Pane("left", shareScene), new Pane("right", shareScene)];
    this.stage = { session, answers, left, right, slider: new SliderPanel(), changed };
    this.activities = cards().map((card) => new (isChallenge(card) ? Challenge : Step)(card, this.stage));
    this.votes = new Votes(session);

    session.on("restored", () => this.current?.resume());
    addEventListener("hashchange", () => this.route());
    if (!location.hash && answers.lastStep) history.replaceState(null, "", `#${answers.lastStep}`);
    this.route();
  }

  private scene(): Scene | undefined {
    const { current, stage } = this;
    return (
      current && { step: current.name, ...current.scene, left: stage.left.scene, right: stage.right.scene }
    );
  }

  /** The card that the address names: "#wavelength/2", or "#wavelength" for that lesson's first. */
  private linked(): Activity | undefined {
    const name = location.hash.slice(1).toLowerCase();
    return this.activities.find((activity) => [name, `${name}/1`].includes(activity.name));
  }

  private route(): void {
    const { current } = this;
    const linked = this.linked();
    // The skip link changes the address too, and must not change the step.
    const skipping = location.hash === "#main";
    if (!linked && !skipping && location.hash) notify("This link names no step, so here is the first.");
    const next = linked ?? (skipping ? current : undefined) ?? this.activities[0];
    if (!next || next === current) return;
    current?.close();
    this.current = next;
    next.open();
    this.votes.turnTo(next instanceof Step ? next : undefined);
    announceCard(next.card, current !== undefined);
    this.stage.answers.visit(next.name);
  }
}
