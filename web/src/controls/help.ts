// A control's sentence of help, which lies over the rows next to it so that nothing moves.

import { find } from "../ui/dom";

/** A pointer that only passes over a control shows nothing. */
const restMs = 500;

let shown: HTMLElement | undefined;
let timer = 0;
let tabbed = false;

function hide(): void {
  clearTimeout(timer);
  if (shown) shown.hidden = true;
  shown = undefined;
}

function show(row: HTMLElement): void {
  hide();
  // The help would cover the reason for a refusal.
  if (find(".error", row).textContent) return;
  shown = find(".control-help", row);
  shown.hidden = false;
  const floor = Math.min(innerHeight, row.closest(".settings")?.getBoundingClientRect().bottom ?? Infinity);
  shown.classList.toggle("above", row.getBoundingClientRect().bottom + shown.offsetHeight > floor);
}

for (const type of ["pointerdown", "keydown", "input"]) {
  addEventListener(
    type,
    (event) => {
      tabbed = (event as KeyboardEvent).key === "Tab";
      hide();
    },
    true,
  );
}

/** Shows a row's help under a resting mouse, after Tab, and at a click or tap on its label. */
export function attachHelp(row: HTMLElement): void {
  row.addEventListener("pointerenter", ({ pointerType, buttons }) => {
    if (pointerType !== "touch" && !buttons) timer = setTimeout(() => show(row), restMs);
  });
  row.addEventListener("pointerleave", hide);
  row.addEventListener("focusin", () => tabbed && show(row));
  row.addEventListener("focusout", () => tabbed && hide());
  find("label", row).addEventListener("click", (event) => {
    event.preventDefault(); // or a phone would open its keyboard
    show(row);
  });
}
