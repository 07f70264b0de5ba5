import { type Job, startJob, type Values } from "../net";
import { find, setText } from "../ui/dom";
import { offerDownloads } from "./downloads";
import type { Result } from "./types";

type State = "running" | "done" | "stopped" | "failed";

const percent = (result?: Result) => `${Math.floor(100 * (result?.progress ?? 0))}%`;

/** All that a runner shows, for a presenter to pass on. */
export interface Progress<R> {
  state: State;
  text: string;
  problem: string;
  /** Missing until a new study's first figures. */
  result?: R | undefined;
}

/** Runs one study at a time, and shows its sentence, its progress and its files. */
export class Runner<R extends Result> {
  shown: Progress<R> = { state: "running", text: "", problem: "" };
  /** Called whenever `shown` has changed. */
  changed?: () => void;
  private job?: Job<R>;
  private readonly root = find(".study");
  private readonly status = find("[data-readout=status]");
  private readonly progress = find<HTMLProgressElement>("progress");
  private readonly button = find("[data-action=stop]");

  /** `restart` is asked for a fresh start after a stop or a failure. */
  constructor(
    private readonly name: string,
    private readonly draw: (result: R) => void,
    private readonly shownPart: (result: R) => R,
    restart: () => void,
  ) {
    this.button.addEventListener("click", () => (this.job ? this.job.cancel() : restart()));
  }

  async start(link: Values): Promise<void> {
    this.job?.cancel();
    const job = startJob<R>(this.name, { link }, (partial) => {
      const result = this.shownPart(partial);
      this.update("running", `Provisional, ${percent(result)} done`, result);
    });
    this.job = job;
    offerDownloads(this.name);
    this.update("running", "Starting…");
    const outcome = await job.outcome;
    if (this.job !== job) return;
    this.job = undefined;
    if (outcome.kind === "done") {
      const result = this.shownPart(outcome.result);
      offerDownloads(this.name, result);
      this.update("done", "Done", result);
    } else if (outcome.kind === "cancelled") {
      this.update("stopped", `Stopped at ${percent(this.shown.result)}`, this.shown.result);
    } else {
      this.fail(outcome.message);
    }
  }

  fail(message: string): void {
    this.job?.cancel();
    this.job = undefined;
    this.update("failed", "Not running", this.shown.result, message);
  }

  /** Shows a study, which may be the presenter's. */
  show(shown: Progress<R>): void {
    const { state, text, problem, result } = shown;
    const isNew = result !== this.shown.result;
    this.shown = shown;
    this.root.classList.toggle("stale", !result);
    this.progress.value = result?.progress ?? 0;
    this.status.dataset.value = state;
    this.button.hidden = state === "done";
    setText(this.status, text);
    setText(this.button, state === "running" ? "Stop" : "Start again");
    setText(find("[data-problem]"), problem);
    find(".study-head").classList.toggle("failed", problem !== "");
    this.changed?.();
    if (!result || !isNew) return;
    setText(find("[data-readout=summary]"), result.summary);
    setText(find("[data-readout=conditions]"), result.conditions);
    if (state === "done") setText(find("[data-spoken]"), result.summary);
    this.draw(result);
  }

  private update(state: State, text: string, result?: R, problem = ""): void {
    this.show({ state, text, problem, result });
  }
}
