import { find } from "../ui/dom";
import { onAction, onToggle, setPressed } from "./actions";
import type { LatticePanes } from "./panes";

/** Full screen is the bare layout, plus the browser's own full screen where it has one; an iPhone does not. */
function initFullScreen(embed: boolean): void {
  let full = false;
  const show = (on: boolean) => {
    full = on;
    document.body.classList.toggle("bare", on || embed);
    setPressed(button, on);
    if (!on && exit.matches(":focus")) find("[popovertarget=tools]").focus();
    exit.hidden = !on;
  };
  const exit = onAction("exit-full-screen", () => button.click());
  const button = onAction("full-screen", () => {
    show(!full);
    if (document.fullscreenElement) document.exitFullscreen();
    else if (full && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => {});
  });
  document.addEventListener("fullscreenchange", () => show(document.fullscreenElement !== null));
}

/** On a phone the coarse lattice lies over the fine one, from the wipe rightwards. */
function initWipe({ element }: LatticePanes): void {
  const wipe = find<HTMLInputElement>(".wipe");
  const show = () => element.style.setProperty("--wipe", `${wipe.value}%`);
  wipe.addEventListener("input", show);
  show();
}

/** The toolbar's display options, none of which changes the run. */
export function initViews(lattices: LatticePanes, embed: boolean): void {
  const { viewport } = lattices;
  onToggle("average", (on) => lattices.setAveraging(on));
  onToggle("grid", (on) => lattices.setOutlining(on));
  onAction("zoom-in", () => viewport.zoomBy(2));
  onAction("zoom-out", () => viewport.zoomBy(0.5));
  viewport.onChange(() => lattices.element.classList.toggle("zoomed", viewport.zoom > 1));
  initFullScreen(embed);
  initWipe(lattices);
}
