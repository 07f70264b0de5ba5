import { Bitmap } from "../lattice/bitmap";
import { decodePicture, type Picture } from "../net";
import { capitalised, colourOf } from "../study/entrants";
import { find, html, setText } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import { paintSlider } from "../ui/slider";
import type { Loops } from "./types";

/** The middle of the fields at which the two branches of Metropolis are far apart. */
function widestField({ fields, reference: { up, down } }: Loops): number {
  const gaps = fields.map((_, i) => Math.abs((up.coverage?.[i] ?? 0) - (down.coverage?.at(-1 - i) ?? 0)));
  const wide = fields.filter((_, i) => (gaps[i] ?? 0) >= 0.9 * Math.max(...gaps));
  return wide[wide.length >> 1] ?? 0;
}

function cellOf(picture: Picture | undefined, label: string): HTMLElement {
  if (!picture) return html("td", {}, html("div", { class: "blank" }));
  const canvas = html("canvas", { role: "img", "aria-label": label });
  new Bitmap(canvas).paint(decodePicture(picture).sites, picture.size, 1);
  return html("td", {}, canvas);
}

/** Each method's lattice at one field, on both branches. It follows the run, and then a slider. */
export class LoopPictures {
  private readonly root = find(".loop-pictures");
  private readonly slider = find<HTMLInputElement>("[name=picture-field]");
  private loops?: Loops;

  /** `moved` is called with the field on show, whenever that or the loops change. */
  constructor(private readonly moved: (loops: Loops, field: number) => void) {
    this.slider.addEventListener("input", () => this.show());
    addEventListener("appearance", () => this.show());
  }

  draw(loops: Loops): void {
    this.loops = loops;
    const distances = loops.pictures.map(({ field }) => Math.abs(field - widestField(loops)));
    this.root.hidden = false;
    this.slider.disabled = loops.pictures.length < 2;
    this.slider.max = String(Math.max(1, loops.pictures.length - 1));
    this.slider.value = String(distances.indexOf(Math.min(...distances)));
    this.show();
  }

  private show(): void {
    const shown = this.loops?.pictures[this.slider.valueAsNumber];
    if (!this.loops || !shown) return;
    const { reference, rows } = this.loops;
    const methods = [reference, ...rows.filter(({ q }) => q === rows.at(-1)?.q)];
    const field = formatNumber(shown.field);
    paintSlider(this.slider);
    this.slider.setAttribute("aria-valuetext", field);
    setText(find("[data-readout=field]"), field);
    find("tbody", this.root).replaceChildren(
      ...methods.map((loop, i) =>
        html(
          "tr",
          {},
          html(
            "th",
            { scope: "row", class: `swatch series-${colourOf(loop, rows)}` },
            capitalised(loop.title),
          ),
          cellOf(shown.up[i], `${loop.title} at field ${field}, rising`),
          cellOf(shown.down[i], `${loop.title} at field ${field}, falling`),
        ),
      ),
    );
    this.moved(this.loops, shown.field);
  }
}
