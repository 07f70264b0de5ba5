// Doing one run of a lesson on the page's session.

import type { Measures, Refusal, Session, State } from "../net";
import { notify } from "../ui/notices";
import type { Measurement, Trial } from "./experiment";
import type { Pane } from "./pane";

/** Patterns appear early and then coarsen, so the opening sweeps get half of the time. */
const openingShare = 0.15;

/** Sums the acceptance that each measurement reports for the steps since the one before. */
export class AcceptanceTotals {
  private steps = 0;
  private moves = 0;
  private proposals = 0;
  private checks = 0;

  constructor(private until: number) {}

  add({ steps, acceptance, pattern, wavelength }: Measures): Measurement {
    if (acceptance && steps > this.until) {
      this.until = steps;
      this.steps += acceptance.steps;
      this.moves += acceptance.steps * acceptance.overall;
      this.proposals += acceptance.stages[0]?.reached ?? 0;
      this.checks += acceptance.stages.at(-1)?.reached ?? 0;
    }
    return {
      pattern: pattern ?? "",
      wavelength: wavelength ?? Number.NaN,
      checks: this.checks / this.proposals,
      moves: this.moves / this.steps,
    };
  }
}

export interface Showing {
  /** With no seconds, or with reduced motion, only the end is shown. */
  seconds: number;
  pane?: Pane;
  began?: (state: State) => void;
  /** Takes the server's refusals, in place of a notice. */
  refused?: (refusals: Refusal[]) => void;
}

function refuseStep([refusal]: Refusal[]): void {
  notify(`This step cannot run here: ${refusal?.message}`, "problem");
}

/** Resolves once a frame reflects every command so far, or on an abort. */
function caughtUp(session: Session, signal: AbortSignal): Promise<void> {
  const { seq } = session;
  return new Promise((resolve) => {
    const check = () => {
      if (!signal.aborted && (session.frame?.seq ?? -1) < seq) return;
      stop();
      resolve();
    };
    const stop = session.on("frame", check);
    signal.addEventListener("abort", check);
    check();
  });
}

/** Shows a trial, and gives what was measured at its end: nothing if it was refused or aborted. */
export async function runTrial(
  session: Session,
  trial: Trial,
  signal: AbortSignal,
  { seconds, pane, began, refused = refuseStep }: Showing,
): Promise<Measurement | undefined> {
  const endOnly = seconds === 0 || matchMedia("(prefers-reduced-motion: reduce)").matches;
  const values = Object.fromEntries(new URLSearchParams(trial.values));
  session.pause();
  const change = trial.continues ? session.set(values) : session.reset({ preset: "stripes", ...values });
  const { seq } = session;
  const { refusals } = await change;
  if (refusals.length > 0 && !signal.aborted) refused(refusals);
  if (refusals.length > 0) return undefined;
  // The run may have been under way, so only the frame at rest says where it goes on from.
  if (trial.continues) await caughtUp(session, signal);
  if (signal.aborted || !session.state) return undefined;
  const first = trial.continues ? (session.frame?.steps ?? 0) : 0;
  const { epoch } = session.state;
  pane?.begin(session.state);
  began?.(session.state);

  const pace = (share: number) => session.setSpeed((2 * share * trial.sweeps) / seconds);
  let opening = !endOnly && trial.sweeps > 0;
  if (opening) {
    pace(openingShare);
    session.play(trial.sweeps);
  } else if (trial.sweeps > 0) {
    session.step(trial.sweeps);
  }

  const totals = new AcceptanceTotals(first);
  return new Promise((resolve) => {
    const watch = () => {
      const { frame, measures } = session;
      if (!frame || frame.epoch !== epoch || frame.seq < seq) return;
      const sweeps = (frame.steps - first) / frame.sites.length;
      const over = sweeps >= trial.sweeps;
      if (over || !endOnly) pane?.draw(frame);
      if (opening && sweeps >= openingShare * trial.sweeps) {
        opening = false;
        pace(1 - openingShare);
      }
      if (!measures || measures.epoch !== epoch || measures.seq < seq) return;
      const measurement = totals.add(measures);
      if (over && measures.steps === frame.steps) {
        pane?.finish(measurement);
        end(measurement);
      } else if (!endOnly) {
        pane?.read(measurement);
      }
    };
    const listeners = [session.on("frame", watch), session.on("measures", watch)];
    const end = (measurement?: Measurement) => {
      for (const stop of listeners) stop();
      resolve(measurement);
    };
    signal.addEventListener("abort", () => end());
    watch();
  });
}
