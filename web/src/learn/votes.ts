import { report } from "../explore/actions";
import type { Phase, Session } from "../net";
import { find, setText } from "../ui/dom";
import { download } from "../ui/files";
import { votePart } from "./card";
import { answered, countsOf, type Round, Rounds } from "./rounds";
import type { Step } from "./step";

const nextLabels: Record<Phase, string> = {
  open: "Close the vote",
  closed: "Reveal the votes",
  revealed: "Run the test",
};

/** The presenter's side of the class's votes. Each step opens one, which is closed and revealed before its test. */
export class Votes {
  private readonly rounds = new Rounds();
  private step?: Step | undefined;

  constructor(private readonly session: Session) {
    votePart("next").addEventListener("click", () => this.goOn());
    votePart("again").addEventListener("click", () => {
      this.startRound();
      votePart("next").focus();
    });
    votePart("save").addEventListener("click", () => download("votes.csv", this.rounds.table()));
    session.on("presenting", () => this.turnTo(this.step));
    session.on("role", () => this.show());
    session.on("classroom", () => this.show());
    session.on("class", ({ poll }) => {
      if (!poll || session.role !== "presenter") return;
      this.rounds.update(poll.id, { ballots: poll.ballots ?? {} });
      this.show();
    });
  }

  /** Puts a step's question to the class, as it was left if it has been put before. */
  turnTo(step: Step | undefined): void {
    this.step = step;
    step?.question.form.append(votePart("panel"));
    if (this.round) this.putToClass();
    else this.startRound();
  }

  show(): void {
    const { round, step, session } = this;
    votePart("save").hidden = !this.rounds.hasVotes;
    votePart("panel").hidden = !round;
    if (!step) return;
    const { question } = step;
    question.locked = Boolean(round);
    // The presenter's screen is the projector, so it too has no tally before the reveal.
    question.showVotes(round?.phase === "revealed" ? countsOf(round) : undefined);
    if (!round) return;
    const [count, readout] = [answered(round), find("[data-readout=votes]")];
    const students = Math.max(count, session.classroom?.followers ?? 0);
    readout.dataset.value = String(count);
    setText(readout, `${count} of ${students} ${count === 1 ? "has" : "have"} answered`);
    setText(votePart("next"), question.status === "running" ? "Running…" : nextLabels[round.phase]);
    votePart("next").ariaDisabled = String(question.status === "running");
    votePart("again").hidden = round.phase === "open" || question.status === "running";
  }

  private get round(): Round | undefined {
    return this.step && this.session.role === "presenter" ? this.rounds.latest(this.step.name) : undefined;
  }

  private startRound(): void {
    const { step } = this;
    if (step && this.session.role === "presenter")
      this.rounds.add(step.name, step.experiment.choices?.length ?? 0);
    this.putToClass();
  }

  /** A prediction or a test from before, as in a rehearsal, would sway the vote, so it is cleared. */
  private putToClass(): void {
    const { round, step } = this;
    const isUsed = step && (step.question.status !== "asking" || step.question.choice >= 0);
    if (isUsed && round && round.phase !== "revealed") step.clear();
    this.tellRoom();
  }

  private goOn(): void {
    const { round, step } = this;
    if (!round || step?.question.status !== "asking") return;
    if (round.phase === "revealed") {
      step.test();
      return;
    }
    this.rounds.update(round.id, { phase: round.phase === "open" ? "closed" : "revealed" });
    this.tellRoom();
  }

  private tellRoom(): void {
    const { round, session } = this;
    // Once connected again, the page tells the room of whichever vote it shows by then.
    if (round && session.status.kind === "live") report(session.inRoom({ type: "poll", ...round }));
    this.show();
  }
}
