import type { Poll, Session } from "../net";
import { find } from "../ui/dom";

/** A student's side of the class's vote. A prediction made while working alone on the same step counts too. */
export class Ballot {
  /** It stays while the presenter is away, so a choice made then is sent on their return. */
  private poll?: Poll;
  /** By vote, to send again to a server that has lost it. */
  private readonly choices = new Map<string, number>();
  /** The vote in which the server has yet to confirm the latest choice. */
  private unconfirmed?: string | undefined;

  constructor(
    private readonly session: Session,
    private readonly changed?: () => void,
  ) {
    find(".lesson").addEventListener("change", ({ target }) => {
      const input = target as HTMLInputElement;
      const poll = this.pollOn(input.closest<HTMLElement>(".step")?.dataset.step);
      if (input.name !== "prediction" || poll?.phase !== "open") return;
      this.choices.set(poll.id, Number(input.value));
      this.unconfirmed = poll.id;
      this.reconcile(poll);
    });
    session.on("class", ({ poll }) => poll && this.reconcile(poll));
  }

  pollOn(step?: string): Poll | undefined {
    return this.poll?.question === step ? this.poll : undefined;
  }

  /** The position of the student's choice, or -1. Once the vote is closed, it is the one that was counted. */
  choiceIn(poll?: Poll): number {
    return (poll?.phase === "open" ? this.choices.get(poll.id) : poll?.mine) ?? -1;
  }

  describe({ id, phase, mine }: Poll): string {
    if (phase !== "open")
      return mine === undefined ? "The vote is closed." : "The vote is closed. Yours was counted.";
    if (this.unconfirmed === id) return "Sending your vote…";
    return mine === undefined
      ? "Choose one. Your vote is anonymous."
      : "Your vote is in. You can still change it.";
  }

  private reconcile(poll: Poll): void {
    const { id, phase, mine } = poll;
    const choice = this.choices.get(id);
    this.poll = poll;
    if (choice !== undefined && choice !== mine && (this.unconfirmed === id || mine === undefined)) {
      // A refusal needs no notice: the next state of the vote says what was counted.
      if (phase === "open") this.session.inRoom({ type: "vote", id, choice });
    } else {
      this.unconfirmed = undefined;
      if (mine !== undefined) this.choices.set(id, mine);
    }
    this.changed?.();
  }
}
