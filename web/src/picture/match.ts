// The second step: the picture's lattice beside a model's, with their S(k).

import { Chart, type Series } from "../chart/chart";
import { patternName, sentenceCase } from "../explore/readouts";
import { decodePicture, type Job, type Lattice, type Picture, startJob, type Values } from "../net";
import { html, setText } from "../ui/dom";
import { formatWavelength } from "../ui/numbers";
import { button, figure, LatticeFigure } from "./parts";

interface Side {
  lattice: Picture;
  pattern: string;
  wavelength: number | null;
  structure: number[];
}

/** The result of the job "match". */
interface Match {
  picture: Side;
  model: Side;
  values: Values;
  trials: number;
  sweeps: number;
  fits: boolean;
  verdict: string;
}

/** Beyond this many times the ring's k, S is too small to see. */
const shownRings = 3;

function packed({ sites }: Lattice) {
  const bits = new Uint8Array(Math.ceil(sites.length / 8));
  sites.forEach((site, i) => {
    bits[i >> 3] = (bits[i >> 3] ?? 0) | (site << (i & 7));
  });
  return bits;
}

function describe({ pattern, wavelength }: Side): string {
  const name = patternName(pattern).toLowerCase();
  return wavelength && pattern !== "disordered"
    ? `${name}, wavelength ${formatWavelength(wavelength)}`
    : name;
}

function describeModel({ coverage, beta, ra, rr, chi }: Values): string {
  const repulsion = chi === "0" ? "no repulsion" : `repulsion range rᵣ ${rr}`;
  return `Coverage ${coverage}, β ${beta}, attraction range rₐ ${ra}, ${repulsion}`;
}

export class MatchView {
  readonly element: HTMLElement;
  private job?: Job<Match>;
  private found?: Match;
  private readonly picture = new LatticeFigure("Picture");
  private readonly model = new LatticeFigure("Model");
  private readonly plot = html("div");
  private readonly chart = new Chart(this.plot, "Structure factor of the picture and the model");
  private readonly values = html("strong");
  private readonly verdict = html("span", { class: "hint" });
  private readonly back: HTMLButtonElement;
  private readonly run: HTMLButtonElement;

  constructor(actions: { back(): void; run(values: Values, sweeps: number): void }) {
    this.back = button("Back", () => {
      this.cancel();
      actions.back();
    });
    this.run = button(
      "Run this model",
      () => this.found && actions.run(this.found.values, this.found.sweeps),
      "primary",
    );
    const figures = [this.picture.element, this.model.element, figure("Structure factor", this.plot)];
    this.element = html(
      "div",
      { class: "picture-step picture-match" },
      html("div", { class: "picture-figures" }, ...figures),
      html(
        "footer",
        {},
        html("p", { role: "status" }, this.values, this.verdict),
        html("div", { class: "row" }, this.back, this.run),
      ),
    );
  }

  focus(): void {
    this.back.focus();
  }

  cancel(): void {
    this.job?.cancel();
  }

  async search(lattice: Lattice, seed: number): Promise<void> {
    this.run.disabled = true;
    this.picture.show(lattice, "");
    this.model.show(undefined, "");
    this.draw([]);
    this.say("", "Running a first model from noise…");
    const onTrial = (match: Match) => this.show(match, `Trying another model, after ${match.trials} so far…`);
    this.job = startJob<Match>("match", { size: lattice.size, seed }, onTrial, packed(lattice));
    const outcome = await this.job.outcome;
    if (outcome.kind === "cancelled") return;
    if (outcome.kind !== "done") return this.say("", sentenceCase(outcome.message), true);
    this.found = outcome.result;
    this.show(this.found, this.found.verdict, !this.found.fits);
    this.run.disabled = false;
  }

  private say(values: string, text: string, isProblem = false): void {
    setText(this.values, values);
    setText(this.verdict, text);
    this.verdict.classList.toggle("error", isProblem);
  }

  private show({ picture, model, values }: Match, text: string, isProblem = false): void {
    this.picture.show(decodePicture(picture.lattice), describe(picture));
    this.model.show(decodePicture(model.lattice), describe(model));
    this.say(describeModel(values), text, isProblem);
    const { size } = picture.lattice;
    const modes = Math.max(16, (shownRings * size) / (picture.wavelength ?? 1));
    const curve = (name: string, { structure }: Side): Series => {
      const y = structure.slice(1, modes);
      return { name, x: y.map((_, i) => (2 * Math.PI * (i + 1)) / size), y };
    };
    this.draw([curve("picture", picture), curve("model", model)]);
  }

  private draw(series: Series[]): void {
    const axes = { x: { label: "wave number k (rad/site)", min: 0 }, y: { label: "S(k)", min: 0 } };
    this.chart.draw({ ...axes, series, empty: "No model has been run yet." });
  }
}
