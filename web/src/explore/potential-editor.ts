// The plot of J(r) as a control: handles for the Morse forms, and a pencil for any potential.

import { Chart } from "../chart/chart";
import type { Scale } from "../chart/scale";
import { editSettings } from "../controls/edits";
import type { Session, State, Values } from "../net";
import { html, setText } from "../ui/dom";
import { clamp, formatNumber, formatWavelength } from "../ui/numbers";
import { report, setPressed } from "./actions";
import { Handle, onDrag } from "./handle";
import { Drawing } from "./pencil";
import { type Framing, potentialPlot, roomyFraming, valueAt } from "./potential";

/** The shortest range, in sites, that a handle sets. */
const leastRange = 0.5;
/** The pencil can always draw out to this distance. */
const pencilReach = 30;
/** Within this many pixels of the axis, the pencil draws zero: a faint tail would outweigh all the rest. */
const snap = 2;

const rounded = (value: number, step: number) => String(Number((Math.round(value / step) * step).toFixed(3)));

function prediction({ theory }: State): string {
  return theory.wavelength
    ? `predicted wavelength ${formatWavelength(theory.wavelength)}`
    : "no wavelength predicted";
}

/** Draws a run's potential in `host`, and changes it as the user drags. It needs mechanism.css. */
export class PotentialEditor {
  readonly chart: Chart;
  private readonly layer = html("div", { class: "potential-layer" });
  private readonly predicted = html("div", {
    class: "potential-note",
    "data-readout": "predicted-wavelength",
  });
  private readonly paper = html("div", { class: "potential-paper", hidden: "" });
  private readonly pencil = html("button", {
    type: "button",
    class: "quiet chart-tool pencil",
    title: "Draw your own potential",
    "aria-label": "Draw J(r)",
    "aria-pressed": "false",
  });
  private readonly attraction = new Handle("ra", "Reach of the attraction: left and right", (right, up) =>
    this.send({ ra: rounded(Math.max(leastRange, this.value("ra") + 0.1 * (right + up)), 0.01) }),
  );
  private readonly repulsion = new Handle(
    "rr",
    "Reach of the repulsion: left and right. Its depth: up and down",
    (right, up) => this.setRepulsion(this.value("rr") + 0.5 * right, this.value("chi") - 0.01 * up),
  );
  private readonly tip = new Handle(
    "tip",
    "Pencil: left and right choose r, up and down change J",
    (right, up) => this.stepPencil(right, up),
  );
  private scales?: { x: Scale; y: Scale };
  private framing: Required<Framing> = { gain: 1, bottom: -1, top: 1, right: pencilReach };
  /** The axes hold still during a drag, or the curve would slide from under the hand. */
  private dragging = false;
  private drawing?: Drawing;
  private tipAt = 5;
  /** What was last asked for, which the state may not yet reflect. */
  private asked: Values = {};

  constructor(
    private readonly host: HTMLElement,
    private readonly session: Session,
  ) {
    this.chart = new Chart(host, "Potential");
    const { layer, paper, attraction, repulsion, tip, pencil } = this;
    layer.append(this.predicted, paper, attraction.element, repulsion.element, tip.element);
    this.chart.picture.after(pencil, layer);
    this.chart.drawn = (x, y) => {
      this.scales = { x, y };
      this.placeHandles();
    };
    this.onDrag(attraction.element, (press) => this.dragAttraction(press));
    this.onDrag(repulsion.element, (press) => this.dragRepulsion(press));
    this.onDrag(paper, (press) => this.dragPencil(press));
    pencil.addEventListener("click", () => this.takePencil(Boolean(paper.hidden)));
    host.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || paper.hidden) return;
      this.takePencil(false);
      pencil.focus();
    });
    let shown = "";
    session.on("state", ({ link }) => {
      // Dragging the timeline brings many states with the same settings.
      const settings = JSON.stringify(link);
      if (settings !== shown) this.show();
      shown = settings;
    });
    session.on("role", () => this.takePencil(false));
    this.show();
  }

  private value(name: string): number {
    const { session, asked } = this;
    return Number((session.pending(name) && asked[name]) || session.state?.values[name]);
  }

  private async send(values: Values): Promise<void> {
    this.asked = { ...this.asked, ...values };
    const reply = editSettings(this.session, values);
    this.placeHandles();
    await report(reply);
    this.show();
  }

  private onDrag(target: HTMLElement, begin: (press: PointerEvent) => (move: PointerEvent) => void): void {
    const hold = (press: PointerEvent) => {
      this.dragging = true;
      return begin(press);
    };
    const release = () => {
      this.dragging = false;
      this.show();
    };
    onDrag(target, hold, () => {
      // A handle stays where the mouse put it, until the mouse leaves the plot.
      const stays =
        target !== this.paper && matchMedia("(hover: hover)").matches && this.host.matches(":hover");
      if (stays) this.host.addEventListener("pointerleave", release, { once: true });
      else release();
    });
  }

  /** The distance under a pointer, and its height on the plot, where a repulsion is magnified. */
  private pointAt(event: PointerEvent): [number, number] {
    const { left, top } = this.chart.pixelOf(event);
    return [this.scales?.x.valueAt(left) ?? 0, this.scales?.y.valueAt(top) ?? 0];
  }

  private dragAttraction(press: PointerEvent) {
    const offset = this.value("ra") - this.pointAt(press)[0];
    return (move: PointerEvent) =>
      this.send({ ra: rounded(clamp(this.pointAt(move)[0] + offset, leastRange, this.framing.right), 0.01) });
  }

  private dragRepulsion(press: PointerEvent) {
    const [r0, height0] = this.pointAt(press);
    const [rr, chi] = [this.value("rr"), this.value("chi")];
    // In both Morse forms, the repulsion at r = rr is j0 chi / e.
    const depthOfChi = (this.framing.gain * (this.value("j0") || 1)) / Math.E;
    return (move: PointerEvent) => {
      const [r, height] = this.pointAt(move);
      this.setRepulsion(Math.min(rr + r - r0, this.framing.right), chi + (height0 - height) / depthOfChi);
    };
  }

  private setRepulsion(rr: number, chi: number): void {
    const least = Math.min(0, this.value("chi"));
    this.send({ rr: rounded(Math.max(leastRange, rr), 0.1), chi: rounded(Math.max(least, chi), 0.001) });
  }

  private takePencil(on: boolean): void {
    this.paper.hidden = !on;
    this.dragging = false;
    setPressed(this.pencil, on);
    this.show();
  }

  /** Draws from one point of the plot to another. */
  private draw(...ends: [[number, number], [number, number]]): void {
    const { drawing, framing } = this;
    if (!drawing) return;
    const onCurve = ([r, height]: [number, number]): [number, number] => [
      clamp(r, 0, framing.right),
      height < 0 ? height / framing.gain : height,
    ];
    drawing.line(onCurve(ends[0]), onCurve(ends[1]));
    this.tipAt = onCurve(ends[1])[0];
    this.send({ potential: "custom", table: drawing.table() });
    this.show();
  }

  private dragPencil(press: PointerEvent) {
    let last: [number, number] | undefined;
    const move = (event: PointerEvent) => {
      const [r, height] = this.pointAt(event);
      const { bottom, top } = this.framing;
      const onAxis = Math.abs(this.chart.pixelOf(event).top - (this.scales?.y.place(0) ?? 0)) <= snap;
      const point: [number, number] = [r, onAxis ? 0 : clamp(height, bottom, 1.25 * top)];
      this.draw(last ?? point, point);
      last = point;
    };
    move(press);
    return move;
  }

  private stepPencil(right: number, up: number): void {
    const { drawing, framing } = this;
    if (!drawing) return;
    this.tipAt = clamp(this.tipAt + right * drawing.step, 0, framing.right);
    this.placeHandles();
    if (!up) return;
    const step = framing.top / 10;
    const height = this.heightAt(this.tipAt) + up * step;
    const point: [number, number] = [this.tipAt, Math.abs(height) < step / 2 ? 0 : height];
    this.draw(point, point);
  }

  private heightAt(r: number): number {
    const curve = this.drawing ?? this.session.state?.curve;
    const j = curve ? valueAt(curve, r) : 0;
    return j < 0 ? j * this.framing.gain : j;
  }

  private show(): void {
    const { session, paper } = this;
    const { state } = session;
    this.pencil.hidden = !state || session.role === "follower";
    if (!state) return;
    const hasHandles =
      !this.pencil.hidden && Boolean(paper.hidden && state.values.potential?.startsWith("morse"));
    this.attraction.element.hidden = this.repulsion.element.hidden = !hasHandles;
    this.tip.element.hidden = paper.hidden;
    if (!this.dragging && !(this.drawing && session.pending("table"))) {
      this.framing = roomyFraming(state.curve, paper.hidden ? 0 : pencilReach);
      this.drawing = paper.hidden ? undefined : new Drawing(state, this.framing.right);
    }
    const note = prediction(state);
    setText(this.predicted, note);
    this.predicted.dataset.value = String(state.theory.wavelength ?? "");
    const framing = hasHandles || this.drawing ? this.framing : undefined;
    this.chart.draw({ ...potentialPlot(this.drawing ?? state.curve, framing), note });
  }

  private placeHandles(): void {
    const { scales, drawing, framing } = this;
    const { state } = this.session;
    if (!scales || !state) return;
    const { x, y } = scales;
    this.layer.style.height = `${this.chart.picture.clientHeight}px`;
    const place = (handle: Handle, r: number, text: string) => {
      const [left, top] = [Math.min(x.place(r), x.to), clamp(y.place(this.heightAt(r)), y.to, y.from)];
      handle.show(left, top, r, Math.max(r, framing.right), `${text}; ${prediction(state)}`);
    };
    const [ra, rr] = [this.value("ra"), this.value("rr")];
    place(this.attraction, ra, `${ra} sites`);
    place(this.repulsion, rr, `${rr} sites, strength ${this.value("chi")}`);
    if (!drawing) return;
    this.tipAt = Math.min(drawing.step * Math.round(this.tipAt / drawing.step), drawing.r.at(-1) ?? 0);
    place(this.tip, this.tipAt, `J(${this.tipAt}) = ${formatNumber(valueAt(drawing, this.tipAt))}`);
  }
}
