import { html } from "../ui/dom";
import { notify } from "../ui/notices";

export type Format = "svg" | "png";

/** A small button that unfolds into one for each format. */
export function saveControl(title: string, save: (format: Format) => Promise<void>): HTMLElement {
  const toggle = html("button", {
    type: "button",
    class: "quiet chart-tool",
    title: "Save this chart",
    "aria-label": `Save chart: ${title}`,
    "aria-expanded": "false",
  });
  const unfold = (open: boolean) => toggle.setAttribute("aria-expanded", String(open));
  const fold = () => {
    unfold(false);
    toggle.focus();
  };
  const choices = (["svg", "png"] as const).map((format) => {
    const choice = html("button", { type: "button" }, format.toUpperCase());
    choice.addEventListener("click", () => {
      fold();
      save(format).catch((error) => notify(`The chart could not be saved: ${error.message}`, "problem"));
    });
    return choice;
  });
  const control = html("div", { class: "chart-save", hidden: "" }, toggle, ...choices);
  toggle.addEventListener("click", () => unfold(toggle.getAttribute("aria-expanded") === "false"));
  control.addEventListener("keydown", ({ key }) => key === "Escape" && fold());
  addEventListener("pointerdown", (event) => event.composedPath().includes(control) || unfold(false));
  return control;
}
