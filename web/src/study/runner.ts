import { type Job, startJob, type Values } from "../net";
import { find, setText } from "../ui/dom";
import { offerDownloads } from "./downloads";
import type { Result } from "./types";

/** Runs one study at a time, and shows its sentence, its progress and its files. */
export class Runner<R extends Result> {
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
    const job = startJob<R>(this.name, { link }, (partial) => this.show(this.shownPart(partial)));
    this.job = job;
    this.root.classList.add("stale");
    this.progress.value = 0;
    offerDownloads(this.name);
    this.setState("running", "Starting…");
    const outcome = await job.outcome;
    if (this.job !== job) return;
    this.job = undefined;
    if (outcome.kind === "done") {
      const result = this.shownPart(outcome.result);
      this.show(result);
      offerDownloads(this.name, result);
      this.setState("done", "Done");
      setText(find("[data-spoken]"), result.summary);
    } else if (outcome.kind === "cancelled") {
      this.setState("stopped", `Stopped at ${this.percent()}`);
    } else {
      this.fail(outcome.message);
    }
  }

  fail(message: string): void {
    this.job?.cancel();
    this.job = undefined;
    this.setState("failed", "Not running", message);
  }

  private percent(): string {
    return `${Math.floor(100 * this.progress.value)}%`;
  }

  private show(result: R): void {
    this.root.classList.remove("stale");
    this.progress.value = result.progress;
    setText(this.status, `Provisional, ${this.percent()} done`);
    setText(find("[data-readout=summary]"), result.summary);
    setText(find("[data-readout=conditions]"), result.conditions);
    this.draw(result);
  }

  private setState(state: "running" | "done" | "stopped" | "failed", text: string, problem = ""): void {
    this.status.dataset.value = state;
    this.button.hidden = state === "done";
    setText(this.status, text);
    setText(this.button, state === "running" ? "Stop" : "Start again");
    setText(find("[data-problem]"), problem);
    find(".study-head").classList.toggle("failed", problem !== "");
  }
}
