// The votes that a presenter has taken. The tab keeps them, so they outlive a reload and a restart of the server.

import type { Ballots, Poll } from "../net";
import { randomName } from "../net/identity";
import { find, findAll } from "../ui/dom";
import { csv } from "../ui/files";
import { readStored, writeStored } from "../ui/storage";
import { cards } from "./card";

/** One vote on one step. */
export interface Round extends Poll {
  choices: number;
  ballots: Ballots;
}

const VERSION = 1;
const KEY = "learn.votes";

export const answered = ({ ballots }: Round) => Object.keys(ballots).length;

export function countsOf({ choices, ballots }: Round): number[] {
  const all = Object.values(ballots);
  return Array.from({ length: choices }, (_, i) => all.filter((choice) => choice === i).length);
}

export class Rounds {
  private readonly all: Round[];

  constructor() {
    const rounds = readStored<{ rounds: Round[] }>(KEY, VERSION)?.rounds;
    this.all = Array.isArray(rounds) ? rounds : [];
  }

  get hasVotes(): boolean {
    return this.all.some(answered);
  }

  latest(question: string): Round | undefined {
    return this.all.filter((round) => round.question === question).at(-1);
  }

  add(question: string, choices: number): void {
    this.all.push({ id: randomName(), question, choices, phase: "open", ballots: {} });
    this.store();
  }

  update(id: string, change: Partial<Round>): void {
    Object.assign(this.all.find((round) => round.id === id) ?? {}, change);
    this.store();
  }

  /** One row for each choice of each vote that anyone answered, in the order of the lessons. */
  table(): Blob {
    const rows = cards().flatMap((card) =>
      this.all
        .filter((round) => round.question === card.dataset.step && answered(round))
        .flatMap((round, i) => {
          const [question, counts] = [find("legend", card).textContent, countsOf(round)];
          return findAll(".choice input + span", card).map(({ textContent }, j) => [
            round.question,
            question,
            i + 1,
            textContent,
            counts[j],
          ]);
        }),
    );
    return csv([["step", "question", "round", "choice", "votes"], ...rows]);
  }

  private store(): void {
    writeStored(KEY, VERSION, { rounds: this.all });
  }
}
