// What a tab stores of the lessons, so that it outlives navigation and a reload.

import { readStored, writeStored } from "../ui/storage";
import type { Measurement } from "./experiment";

export interface Answer {
  /** The position of the prediction among the step's choices. */
  choice: number;
  /** Set once the prediction has been tested. */
  result?: { seed: string; left: Measurement; right: Measurement } | undefined;
}

interface Stored {
  /** The seed in the link that the answers were given under. */
  seed: string | null;
  step?: string;
  answers: Record<string, Answer | undefined>;
}

const VERSION = 1;
const KEY = "learn";

/** JSON stores NaN as null. */
function withNaN({ pattern, wavelength, checks, moves }: Measurement): Measurement {
  return {
    pattern,
    wavelength: wavelength ?? Number.NaN,
    checks: checks ?? Number.NaN,
    moves: moves ?? Number.NaN,
  };
}

export class Answers {
  private stored: Stored;

  /** A link that names another seed starts the lessons afresh. */
  constructor(seed: string | null) {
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
