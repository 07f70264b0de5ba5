import { onAction, onToggle, setPressed } from "./actions";
import type { Stage } from "./stage";

/** Full screen is the bare layout, plus the browser's own full screen where it has one; an iPhone does not. */
function initFullScreen(embed: boolean): void {
  let full = false;
  const show = (on: boolean) => {
    full = on;
    document.body.classList.toggle("bare", on || embed);
    setPressed(button, on);
  };
  const button = onAction("full-screen", () => {
    show(!full);
    if (document.fullscreenElement) document.exitFullscreen();
    else if (full && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => {});
  });
  document.addEventListener("fullscreenchange", () => show(document.fullscreenElement !== null));
}

/** The toolbar's ways of looking, none of which touches the run. */
export function initViews(stage: Stage, embed: boolean): void {
  const { viewport } = stage;
  onToggle("average", (on) => stage.setAveraging(on));
  onToggle("grid", (on) => stage.setOutlining(on));
  onAction("zoom-in", () => viewport.zoomBy(2));
  onAction("zoom-out", () => viewport.zoomBy(0.5));
  viewport.onChange(() => stage.element.classList.toggle("zoomed", viewport.zoom > 1));
  initFullScreen(embed);
}
