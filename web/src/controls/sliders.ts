import { clamp } from "../ui/numbers";
import { paintSlider, shareOf } from "../ui/slider";

const stepsByKey: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

const dropRoundingError = (value: number) => Number(value.toPrecision(10));

/** A parameter's slider. It shows any value exactly, and widens its range for one beyond its usual range. */
export class Slider {
  dragging = false;
  released?: () => void;
  private readonly step: number;
  private readonly usual: { min: number; max: number };

  constructor(
    protected readonly input: HTMLInputElement,
    moved: (value: number) => void,
  ) {
    this.step = Number(input.dataset.step);
    this.usual = { min: Number(input.min), max: Number(input.max) };
    const move = (value: number) => {
      this.place(value);
      moved(input.valueAsNumber);
    };
    input.addEventListener("input", () => move(this.snapped()));
    input.addEventListener("keydown", (event) => {
      const steps = stepsByKey[event.key];
      if (!steps || event.altKey || event.metaKey) return;
      event.preventDefault();
      move(this.stepped(steps));
    });
    let ending: number | undefined;
    const grab = () => {
      clearTimeout(ending);
      this.dragging = true;
    };
    const release = () => {
      this.dragging = false;
      this.released?.();
    };
    // Touch events outlast the pointer's, which a browser cancels when it takes over a gesture.
    for (const type of ["mousedown", "touchstart"]) input.addEventListener(type, grab, { passive: true });
    for (const type of ["mouseup", "touchend", "touchcancel", "blur"]) {
      addEventListener(type, () => {
        if (!this.dragging) return;
        // Firefox sends the drag's last input after this event.
        clearTimeout(ending);
        ending = setTimeout(release);
      });
    }
    paintSlider(input);
  }

  show(value: number): void {
    this.input.min = String(Math.min(this.usual.min, value));
    this.input.max = String(Math.max(this.usual.max, value));
    this.place(value);
  }

  protected place(value: number): void {
    this.input.value = String(value);
    paintSlider(this.input);
  }

  /** The value that the thumb's new position stands for. */
  protected snapped(): number {
    const value = this.input.valueAsNumber;
    return dropRoundingError(this.dragging ? Math.round(value / this.step) * this.step : value);
  }

  protected stepped(steps: number): number {
    return dropRoundingError((Math.round(this.input.valueAsNumber / this.step) + steps) * this.step);
  }
}

/** The slider for q. Its value is q itself, and it stops only at divisors of the size, evenly spaced. */
export class DivisorSlider extends Slider {
  private stops = [1];

  setSize(size: number): void {
    if (size === this.stops.at(-1)) return;
    this.stops = Array.from({ length: size }, (_, i) => i + 1).filter((q) => size % q === 0);
    this.input.max = String(size);
    this.input.classList.add("stops");
    this.input.style.setProperty("--gaps", String(this.stops.length - 1));
  }

  override show(value: number): void {
    this.place(value);
  }

  protected override place(value: number): void {
    this.input.value = String(value);
    paintSlider(this.input, this.nearestStop() / (this.stops.length - 1));
  }

  protected override snapped(): number {
    const dragged = Math.round(shareOf(this.input) * (this.stops.length - 1));
    return this.stop(this.dragging ? dragged : this.nearestStop());
  }

  protected override stepped(steps: number): number {
    return this.stop(this.nearestStop() + Math.sign(steps));
  }

  private stop(index: number): number {
    return this.stops[clamp(index, 0, this.stops.length - 1)] ?? 1;
  }

  private nearestStop(): number {
    const distances = this.stops.map((q) => Math.abs(q - this.input.valueAsNumber));
    return distances.indexOf(Math.min(...distances));
  }
}
