// The explorer's phase map: where the run is, where patterns are expected, and controls to move it there.

import { Chart } from "../chart/chart";
import type { Scale } from "../chart/scale";
import { part as classroomPart } from "../classroom/bar";
import { editSettings } from "../controls/edits";
import { report } from "../explore/actions";
import type { Session, Values } from "../net";
import { takeArrow } from "../ui/arrows";
import { find, setAttributes, setText, svg } from "../ui/dom";
import { clamp } from "../ui/numbers";
import { Experiment } from "./experiment";
import { describePlace, type Place, Plane } from "./plane";
import { Thumbnails } from "./thumbnails";

const wide = matchMedia("(orientation: landscape) and (min-width: 900px)");

/** What thumbnails depend on: every setting but the two axes and the seed. */
function settingsOf(link: Values): string {
  const { coverage: _coverage, beta: _beta, seed: _seed, ...settings } = link;
  return JSON.stringify(settings);
}

/** The next of some rising stops in a direction, or the value itself if there is none. */
function nextStop(stops: number[], value: number, direction: number): number {
  const beyond = stops.filter((stop) => direction * (stop - value) > 0);
  return beyond.at(direction > 0 ? 0 : -1) ?? value;
}

class PhaseMap {
  private readonly card = find(".phase");
  private readonly chart = new Chart(this.part("map"), "Phase map");
  private readonly surface = find<SVGElement>("svg", this.card);
  private readonly thumbnails = new Thumbnails(() => this.show());
  private readonly experiment: Experiment;
  private plane = new Plane(0);
  private here: Place = { coverage: 0.5, beta: 0.2 };
  private pointed?: Place;
  /** The settings and the dot that were last drawn for a state. */
  private followed = "";

  constructor(private readonly session: Session) {
    setAttributes(this.surface, {
      role: "slider",
      "aria-roledescription": "two-dimensional slider",
      "aria-describedby": "phase-help",
      "aria-valuemin": 0,
      "aria-valuemax": 1,
    });
    this.chart.underlay = (x, y) => this.layers(x, y);
    const point = (place?: Place) => {
      this.pointed = place;
      this.showNote();
    };
    this.surface.addEventListener("pointermove", (event) => point(this.placeOf(event)));
    this.surface.addEventListener("pointerleave", () => point());
    this.surface.addEventListener("click", (event) => this.go(this.placeOf(event)));
    this.surface.addEventListener("keydown", (event) => this.press(event));
    this.part("fill").addEventListener("click", () => this.toggle());
    this.experiment = new Experiment(session, () => this.showExperiment());
    classroomPart("experiment").addEventListener("click", () => this.deal());
    session.on("state", () => this.follow());
    session.on("role", () => this.show());
    wide.addEventListener("change", () => this.show());
    this.showExperiment();
  }

  private get readOnly(): boolean {
    return this.session.role === "follower" || !this.session.state;
  }

  private part(name: string): HTMLElement {
    return find(`[data-phase=${name}]`, this.card);
  }

  private follow(): void {
    const { session, thumbnails } = this;
    const { state } = session;
    if (!state) return;
    // Flips do not keep the coverage, and a ring has no patterns to name.
    this.card.hidden = state.values.dynamics === "flip" || state.values.dim === "1";
    // A class's pictures took the students' time, so they stay whatever the presenter changes.
    const { dealt } = this.experiment;
    this.plane = new Plane(dealt?.height ?? state.theory.height);
    if (!session.pending("coverage") && !session.pending("beta")) {
      this.here = { coverage: Number(state.values.coverage), beta: Number(state.values.beta) };
    }
    if (!dealt && thumbnails.settings !== undefined && thumbnails.settings !== settingsOf(state.link)) {
      thumbnails.clear("The pictures were of other settings, so they have gone.");
    }
    const followed = JSON.stringify([state.link, this.here, this.plane]);
    if (followed !== this.followed) this.show();
    this.followed = followed;
  }

  private toggle(): void {
    const { thumbnails } = this;
    const { state } = this.session;
    if (this.experiment.dealt) this.experiment.end();
    else if (thumbnails.busy) thumbnails.stop();
    else if (thumbnails.settings !== undefined) thumbnails.clear();
    else if (state) {
      thumbnails.fill(settingsOf(state.link), state.link, this.coverages(true), this.plane.betas);
    }
    // The card has just changed its size and place.
    this.card.scrollIntoView({ block: "nearest" });
  }

  /** Five columns, or nine if `many` are wanted and there is room for them. */
  private coverages(many: boolean): number[] {
    const fit = (this.card.parentElement?.clientWidth ?? 0) >= 680;
    return (many && fit ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1, 3, 5, 7, 9]).map((tenth) => tenth / 10);
  }

  private deal(): void {
    const { state, classroom } = this.session;
    if (!state) return;
    const { betas } = this.plane;
    const many = (classroom?.followers ?? 0) > this.coverages(false).length * betas.length;
    this.thumbnails.clear();
    this.experiment.start({
      values: state.link,
      coverages: this.coverages(many),
      betas,
      height: state.theory.height,
    });
    this.part("fill").focus();
    this.card.scrollIntoView({ block: "nearest" });
  }

  private showExperiment(): void {
    const { dealt } = this.experiment;
    if (dealt) this.thumbnails.show(settingsOf(dealt.values), dealt.coverages, dealt.betas, dealt.thumbnails);
    else this.show();
  }

  /** The place under a pointer: that of a thumbnail, if one is there. */
  private placeOf(event: MouseEvent): Place | undefined {
    const point = this.chart.locate(event);
    const place = point && { coverage: point.x, beta: point.y };
    return place && (this.thumbnails.at(place) ?? this.plane.rounded(place));
  }

  private press(event: KeyboardEvent): void {
    const arrow = takeArrow(event);
    if (!arrow) return;
    const [right, up] = arrow;
    const { coverages, betas } = this.thumbnails;
    const { coverage, beta } = this.here;
    const filled = this.thumbnails.settings !== undefined;
    const free = this.plane.rounded({ coverage: coverage + 0.05 * right, beta: beta * 1.2 ** up });
    const next = filled
      ? { coverage: nextStop(coverages, coverage, right), beta: nextStop(betas, beta, up) }
      : free;
    this.pointed = undefined;
    // A key moves along its own axis only, and never against its arrow from beyond the map's edge.
    if (right) this.go({ coverage: next.coverage, beta });
    else if (up * (next.beta - beta) > 0) this.go({ coverage, beta: next.beta });
  }

  private go(place?: Place): void {
    if (!place || this.readOnly) return;
    const { coverage, beta } = place;
    this.here = { coverage, beta };
    this.followed = "";
    this.show();
    report(editSettings(this.session, { coverage: String(coverage), beta: String(beta) })).then(() =>
      this.follow(),
    );
  }

  private show(): void {
    const { thumbnails, here, plane, readOnly } = this;
    const filled = thumbnails.settings !== undefined;
    this.card.classList.toggle("filled", filled);
    this.place(filled);
    const button = this.part("fill");
    button.toggleAttribute("disabled", readOnly && !filled);
    const { dealt } = this.experiment;
    classroomPart("experiment").hidden =
      this.session.role !== "presenter" || readOnly || Boolean(dealt) || this.card.hidden;
    setText(
      button,
      dealt ? "End the experiment" : thumbnails.busy ? "Stop" : filled ? "Clear" : "Fill with runs",
    );
    setText(this.part("status"), thumbnails.ending);
    const nearby = thumbnails.at(here)?.pattern.replace("-", " ");
    const theory = plane.isUnstable(here) ? "above the curve" : "below the curve";
    setAttributes(this.surface, {
      "aria-valuenow": here.coverage,
      "aria-valuetext": `${describePlace(here)}: ${theory}${nearby ? `; the picture here shows ${nearby}` : ""}`,
      "aria-readonly": String(readOnly),
    });
    this.showNote();
    this.chart.draw({
      x: { label: "coverage", min: 0, max: 1 },
      y: plane.betaAxis,
      series: [],
      note: `Above the curve, linear theory expects a pattern. The dot is at ${describePlace(here)}.`,
      dense: filled,
    });
  }

  /** Puts the card beside the fine lattice, where the screen is wide enough, or back among the plots. */
  private place(large: boolean): void {
    const { card } = this;
    const beside = large && !card.hidden && wide.matches;
    const parent = find(beside ? ".lattices" : ".plots");
    if (card.parentElement === parent) return;
    const focused = card.querySelector<HTMLElement>(":focus");
    parent[beside ? "append" : "prepend"](card);
    focused?.focus({ preventScroll: true });
  }

  private showNote(): void {
    const { thumbnails, pointed } = this;
    const stable = this.session.state && this.session.state.theory.height <= 0;
    const note = pointed ? describePlace(pointed) : stable ? "stable at any β" : "";
    setText(this.part("note"), thumbnails.busy || this.experiment.dealt ? thumbnails.progress : note);
  }

  private layers(x: Scale, y: Scale): SVGElement[] {
    const { here, plane } = this;
    const { pictures, labels } = this.thumbnails.draw(x, y, Boolean(this.experiment.dealt));
    const points = plane
      .curve()
      .map(({ coverage, beta }) => `${x.place(coverage)},${y.place(beta).toFixed(1)}`);
    const curve = (name: string) => svg("polyline", { class: name, points: points.join(" ") });
    const beta = clamp(here.beta, plane.betaAxis.min, plane.betaAxis.max);
    const dot = svg("circle", {
      class: beta === here.beta ? "phase-here" : "phase-here beyond",
      cx: clamp(x.place(here.coverage), x.from + 6, x.to - 3),
      cy: clamp(y.place(beta), y.to + 3, y.from - 5),
      r: 6,
    });
    return [curve("phase-region"), ...pictures, curve("phase-halo"), curve("phase-curve"), ...labels, dot];
  }
}

export function initPhaseMap(session: Session): void {
  new PhaseMap(session);
}
