import type { Refusal, Values } from "../net";
import { findAll, setText } from "../ui/dom";
import { Control, type Settings } from "./control";

export type { Settings };

/** Applies what the user chose, and may answer with what it refuses. */
type Change = (values: Values) => Promise<Refusal[]> | undefined;

/** Mirrors Params.Exact, so that a choice is marked before it is made. */
function isExact({ method, strategy, "correction-cutoff": cutoff = "auto" }: Values): boolean {
  if (method === "mh" || method === "cgmc") return method === "mh";
  return strategy === "splitting" || (strategy !== "approximate" && cutoff === "auto");
}

/** Equal for two links that differ in their seed at most. */
function keyWithoutSeed(link: Values): string {
  return String(Object.entries({ ...link, seed: "" }).sort());
}

/** Drives every control and preset button that the `controls` and `presetButtons` templates put in `root`. */
export class Controls {
  private readonly controls: Control[];
  private readonly presets: HTMLButtonElement[];
  private settings?: Settings;
  private isPending: (name: string) => boolean = () => false;

  constructor(
    root: ParentNode,
    private readonly change: Change,
  ) {
    this.controls = findAll("[data-control]", root).map(
      (row) => new Control(row, (text) => this.send({ [row.dataset.control ?? ""]: text })),
    );
    this.presets = findAll<HTMLButtonElement>("[data-preset]", root);
    for (const button of this.presets) {
      button.addEventListener("click", () => this.send({ preset: button.dataset.preset ?? "" }));
    }
    const values = this.values();
    this.show({ values, resolved: values });
    this.settings = undefined;
  }

  set readOnly(disabled: boolean) {
    const inputs = this.controls.flatMap(({ row }) => findAll<HTMLInputElement>("input, select", row));
    for (const element of [...inputs, ...this.presets]) element.disabled = disabled;
  }

  /**
   * Shows the settings and hides what does not apply. It leaves alone a control that is being edited,
   * or whose change `isPending`. With `link`, the preset that these settings amount to is marked.
   */
  show(settings: Settings & { link?: Values }, isPending = this.isPending): void {
    this.settings = settings;
    this.isPending = isPending;
    this.refresh();
    for (const button of this.presets) {
      const chosen =
        settings.link &&
        keyWithoutSeed(settings.link) === keyWithoutSeed(JSON.parse(button.dataset.changes ?? "{}"));
      button.setAttribute("aria-pressed", String(chosen ?? false));
    }
  }

  /** Explains each refusal beside its control, and returns those that have no visible control. */
  refuse(refusals: Refusal[]): Refusal[] {
    const shown = this.controls.filter(({ row }) => !row.hidden);
    for (const control of this.controls) {
      control.explain(refusals.find(({ name }) => name === control.name)?.message ?? "");
    }
    return refusals.filter(({ name }) => !shown.some((control) => control.name === name));
  }

  /** What the controls show. Empty fields are left out. */
  values(): Values {
    const filled = this.controls.filter(({ field }) => field.value !== "");
    return Object.fromEntries(filled.map(({ name, field }) => [name, field.value]));
  }

  private refresh(): void {
    const { settings } = this;
    if (!settings) return;
    for (const control of this.controls) {
      if (!this.isPending(control.name)) control.show(settings);
    }
    this.arrange(settings.values);
  }

  private arrange(values: Values): void {
    for (const control of this.controls) {
      control.row.hidden = !control.applies(values);
      if (control.name !== "method" && control.name !== "strategy") continue;
      for (const option of findAll<HTMLOptionElement>("option", control.row)) {
        option.dataset.label ??= option.text;
        const exact = isExact({ ...values, [control.name]: option.value });
        setText(option, `${option.dataset.label} (${exact ? "exact" : "approximate"})`);
      }
    }
  }

  private async send(values: Values): Promise<void> {
    const answer = this.change(values);
    if (!answer) {
      // Until the next `show`, the controls themselves hold the newest values.
      this.settings = undefined;
      this.arrange(this.values());
      return;
    }
    const refusals = await answer;
    this.refuse(refusals);
    // A refused value is replaced by the one in use, so that the controls never disagree with the run.
    if (refusals.length > 0) this.refresh();
  }
}
