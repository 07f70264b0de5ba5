import { initClassroom } from "../classroom";
import { studySession } from "../classroom/away";
import { share } from "../classroom/share";
import { Controls, type Settings } from "../controls/controls";
import { withShortCoverage } from "../controls/coverage";
import { queryOf, readLink } from "../explore/link";
import { copy } from "../explore/share";
import { type Page, type Refusal, type Session, startJob, type Values } from "../net";
import { find, findAll, onClick } from "../ui/dom";
import { notify, setCondition, showNotes } from "../ui/notices";
import { type Progress, Runner } from "./runner";
import type { Result } from "./types";

interface StudySettings extends Settings {
  /** The explorer's link to these parameters. `link` adds the study's options. */
  model: Values;
  link: Values;
  refusals: Refusal[];
  notes?: string[];
}

/** What a presenter passes on. Followers run no study of their own. */
interface Scene<R> {
  settings: StudySettings;
  progress: Progress<R>;
}

/** What one study's page adds to the parts that both share. */
interface StudyView<R> {
  draw(result: R): void;
  /** Picks the part of a result that the page shows. */
  shownPart?(result: R): R;
  /** Adds the page's own defaults to the settings in its address. */
  completeLink?(link: Values): Values;
  /** The options that a preset does not reset. */
  kept?: string[];
  onSettings?(resolved: Values): void;
}

/** A slider must rest this long before the study starts again. */
const restMs = 180;

/** Keeps a study's controls, its address and its run in step. The server reads every value. */
export class StudyPage<R extends Result> {
  private link: Values;
  private settings?: StudySettings;
  private following = false;
  private methods: string[] = [];
  /** Changes that the server has yet to answer. */
  private pending: Values = {};
  private requests = 0;
  private readonly controls = new Controls(find(".study"), (values) => this.change(values));
  private readonly runner: Runner<R>;

  constructor(
    private readonly name: Page,
    private readonly view: StudyView<R>,
  ) {
    const link = readLink(location.search).values ?? {};
    this.link = view.completeLink?.(link) ?? link;
    this.runner = new Runner(name, view.draw, view.shownPart ?? ((result) => result), () =>
      this.change({}, true),
    );
    onClick("[data-action=seed]", () => this.change({ seed: "random" }));
    onClick("[data-method]", ({ dataset }) => this.toggleMethod(dataset.method ?? ""));
    onClick("[data-copy]", ({ dataset }) => copy(find(`#share-${dataset.copy}`)));
    const session = studySession(name);
    if (session) this.joinRoom(session);
    if (!this.following) this.settle(true);
  }

  private joinRoom(session: Session): void {
    initClassroom(session, () => this.name + queryOf(this.link));
    session.on("status", ({ message }) => setCondition("connection", message));
    this.runner.changed = share(session, "scene", (): Scene<R> | undefined => {
      const { settings, runner } = this;
      const result = runner.shown.result && { ...runner.shown.result, files: undefined };
      return settings && { settings, progress: { ...runner.shown, result } };
    });
    if (session.role !== "follower") return;
    this.following = this.controls.readOnly = true;
    for (const button of findAll<HTMLButtonElement>("[data-method], [data-schedule]")) button.disabled = true;
    session.on("scene", (scene) => {
      const { settings, progress } = scene as Scene<R>;
      this.show(settings);
      this.runner.show(progress);
    });
  }

  private toggleMethod(method: string): void {
    const others = this.methods.filter((one) => one !== method);
    if (others.length === 0 && this.methods.length > 0) {
      notify("Choose another method first: at least one must be set against Metropolis.");
      return;
    }
    this.showMethods(others.length < this.methods.length ? others : [...others, method]);
    this.change({ methods: this.methods.join(",") });
  }

  private showMethods(methods: string[]): void {
    this.methods = methods;
    for (const button of findAll("[data-method]")) {
      button.setAttribute("aria-pressed", String(methods.includes(button.dataset.method ?? "")));
    }
  }

  async change(values: Values, restart = false): Promise<Refusal[]> {
    const kept = this.keptOf({ ...this.link, ...this.pending });
    this.pending = { ...(values.preset ? kept : this.pending), ...values };
    const request = ++this.requests;
    await new Promise((resolve) => setTimeout(resolve, restMs));
    return request === this.requests ? this.settle(restart) : [];
  }

  private keptOf(values: Values): Values {
    return Object.fromEntries(Object.entries(values).filter(([name]) => this.view.kept?.includes(name)));
  }

  private async settle(restart: boolean): Promise<Refusal[]> {
    const request = this.requests;
    const options = { link: this.link, change: this.pending };
    const outcome = await startJob<StudySettings>(`${this.name}-settings`, options, () => {}).outcome;
    if (request !== this.requests || outcome.kind === "cancelled") return [];
    if (outcome.kind !== "done") {
      this.runner.fail(outcome.message);
      return [];
    }
    const { link, refusals, notes = [] } = outcome.result;
    showNotes(notes);
    const isFirst = !this.settings;
    if (restart || isFirst || queryOf(link) !== queryOf(this.link)) this.runner.start(link);
    this.show(outcome.result);
    const unexplained = isFirst ? refusals : this.controls.refuse(refusals);
    const lead = isFirst ? ["Part of this link was left out; the rest applies."] : [];
    if (unexplained.length > 0) notify([...lead, ...unexplained.map((r) => r.message)].join("\n"), "problem");
    return refusals;
  }

  private show(settings: StudySettings): void {
    const { values, resolved, model, link, maxSize } = settings;
    this.settings = settings;
    this.link = link;
    this.pending = {};
    this.view.onSettings?.(resolved);
    // A control may depend on an option that is left automatic.
    this.controls.show(
      withShortCoverage({ values: { ...values, ...this.keptOf(resolved) }, resolved, link: model, maxSize }),
      (name) => name in this.pending,
    );
    this.showMethods(resolved.methods?.split(",") ?? []);
    if (!this.following) history.replaceState(null, "", queryOf(link));
    for (const anchor of findAll<HTMLAnchorElement>("[data-carry]")) anchor.href = `./${queryOf(model)}`;
    // The page picks more cell sides than the command would. No canonical value needs quoting.
    const flags = Object.entries({ ...link, ...this.keptOf(resolved), qs: resolved.qs }).map(
      ([name, value]) => `--${name} ${value}`,
    );
    find<HTMLTextAreaElement>("#share-command").value =
      `nanopattern ${this.name} ${flags.join(" ")} --out ${this.name}`;
    find<HTMLTextAreaElement>("#share-link").value = new URL(queryOf(link), location.href).href;
  }
}
