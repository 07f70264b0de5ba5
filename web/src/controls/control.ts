import type { Values } from "../net";
import { find, setText, showError } from "../ui/dom";
import { attachHelp } from "./help";
import { DivisorSlider, Slider } from "./sliders";

/** Parameters as they were set, and with the automatic ones filled in. */
export interface Settings {
  values: Values;
  resolved: Values;
  /** The largest size that this server allows. */
  maxSize?: number;
}

// Widths of a typed field, in characters.
const usualRoom = 5;
const mostBesideSlider = 8;
const mostBesideLabel = 12;

/** One parameter's row: a select, or a typed field with or without a slider. */
export class Control {
  readonly name: string;
  readonly field: HTMLInputElement | HTMLSelectElement;
  private readonly slider?: Slider;
  private readonly when: [string, string[]][];
  private readonly error: HTMLElement;
  /** The user is typing in the field, and its text is not yet sent. */
  private editing = false;
  /** The latest settings came during a drag, and wait for its end. */
  private deferred = false;
  /** The field's text when it was last shown or sent. A script can change it without an input event. */
  private lastText = "";
  private room = usualRoom;
  private settings?: Settings;

  constructor(
    readonly row: HTMLElement,
    changed: (text: string) => void,
  ) {
    this.name = row.dataset.control ?? "";
    this.when = Object.entries(JSON.parse(row.dataset.when ?? "null") ?? {});
    this.field = find<HTMLInputElement | HTMLSelectElement>("[data-param]", row);
    this.error = find(".error", row);
    const { field } = this;
    this.lastText = field.value;
    attachHelp(row);

    const range = row.querySelector<HTMLInputElement>("[type=range]");
    if (range) {
      this.slider = new (this.name === "q" ? DivisorSlider : Slider)(range, (value) => {
        this.editing = this.deferred = false;
        changed(this.write(String(value)));
      });
      this.slider.released = () => this.deferred && this.settings && this.show(this.settings);
    }
    if (field instanceof HTMLInputElement) this.listenToTyping(field, changed);
    else field.addEventListener("change", () => changed(field.value));
  }

  applies(values: Values): boolean {
    // A page may leave out a parameter that this one depends on.
    return this.when.every(([name, allowed]) => values[name] === undefined || allowed.includes(values[name]));
  }

  /** Shows the value, unless the user is editing it. */
  show(settings: Settings): void {
    this.settings = settings;
    const { field, slider, name } = this;
    if (name === "size" && settings.maxSize) {
      setText(find("[data-limit]", this.row), `This server allows up to ${settings.maxSize}.`);
    }
    const value = settings.values[name];
    this.deferred = slider?.dragging ?? false;
    if (value === undefined || this.deferred) return;
    const resolved = settings.resolved[name] ?? value;
    if (slider instanceof DivisorSlider) slider.setSize(Number(settings.resolved.size ?? 256));
    if (Number.isFinite(Number(resolved))) slider?.show(Number(resolved));
    if (this.editing) return;

    const automatic = value === "auto" && !slider;
    this.write(automatic ? "" : resolved);
    if (automatic) field.setAttribute("placeholder", resolved === "auto" ? "none" : `auto: ${resolved}`);
  }

  /** Shows why a value was refused, or with "" clears it. */
  explain(message: string): void {
    const details = message && this.row.closest("details");
    if (details) details.open = true;
    showError(this.error, message);
  }

  private write(text: string): string {
    if (this.field.value !== text) this.field.value = text;
    this.lastText = text;
    // A slider must keep its length during a drag.
    if (this.field instanceof HTMLInputElement && !this.slider?.dragging) this.makeRoom(text.length);
    return text;
  }

  /** Widens the field for its text, or gives it a line of its own, so that no digit is cut off. */
  private makeRoom(length: number): void {
    const ownLine = length > (this.slider ? mostBesideSlider : mostBesideLabel);
    // It narrows only for a short value, so that it stays still while a value is ramped.
    this.room = length < usualRoom || ownLine ? usualRoom : Math.max(this.room, length);
    this.field.style.setProperty("--characters", String(this.room));
    this.field.classList.toggle("own-line", ownLine);
  }

  private listenToTyping(field: HTMLInputElement, changed: (text: string) => void): void {
    let typed = false;
    const finish = (keep: boolean) => {
      const send = keep && (typed || field.value !== this.lastText);
      typed = this.editing = false;
      if (send) changed(this.write(field.value));
      else if (!keep && this.settings) this.show(this.settings);
    };
    field.addEventListener("focus", () => (this.editing = true));
    field.addEventListener("input", () => (typed = this.editing = true));
    field.addEventListener("change", () => finish(true));
    field.addEventListener("blur", () => this.editing && finish(typed));
    field.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" || key === "Escape") finish(key === "Enter");
    });
  }
}
