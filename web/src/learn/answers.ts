// What a tab stores of the lessons, so that it outlives navigation and a reload.

import { readStored, writeStored } from "../ui/storage";
import { type Measurement, withNaN } from "./experiment";

export interface Answer {
  /** The position of the prediction among the step's choices. */
  choice: number;
  /** Set once the prediction has been tested. */
  result?: { seed: string; left: Measurement; right: Measurement } | undefined;
}

export interface Progress {
  /** Where the slider was left. */
  value: string;
  /** The challenge has been met, at this value or an earlier one. */
  met: boolean;
}

interface Stored {
  /** The seed in the link that the answers were given under. */
  seed: string | null;
  step?: string;
  answers: Record<string, Answer | undefined>;
  challenges?: Record<string, Progress | undefined>;
}

const VERSION = 1;
const KEY = "learn";

export class Answers {
  private stored: Stored;

  /** A link that names another seed starts the lessons afresh. */
  constructor(
    seed: string | null,
    private readonly changed: () => void,
  ) {
    this.stored = { seed, answers: {} };
    const load = () => {
      const stored = readStored<Stored>(KEY, VERSION);
      if (stored?.answers && (seed === null || seed === stored.seed)) this.stored = stored;
    };
    load();
    // A page that Back brings out of the browser's cache has missed the answers given since.
    addEventListener("pageshow", ({ persisted }) => persisted && load());
  }

  get lastStep(): string | undefined {
    return this.stored.step;
  }

  visit(step: string): void {
    this.stored.step = step;
    writeStored(KEY, VERSION, this.stored);
    this.changed();
  }

  /** Whether a step has been tested, or a challenge met. */
  isDone(step: string): boolean {
    return Boolean(this.stored.answers[step]?.result ?? this.progress(step)?.met);
  }

  progress(challenge: string): Progress | undefined {
    return this.stored.challenges?.[challenge];
  }

  setProgress(challenge: string, value: string, met: boolean): void {
    const progress = { value, met: met || this.isDone(challenge) };
    this.stored.challenges = { ...this.stored.challenges, [challenge]: progress };
    this.visit(challenge);
  }

  get(step: string): Answer | undefined {
    const answer = this.stored.answers[step];
    if (!answer?.result) return answer;
    const { seed, left, right } = answer.result;
    return { ...answer, result: { seed, left: withNaN(left), right: withNaN(right) } };
  }

  set(step: string, answer: Answer | undefined): void {
    this.stored.answers[step] = answer;
    this.visit(step);
  }
}
