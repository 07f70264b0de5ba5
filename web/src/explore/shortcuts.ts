import { find, findAll } from "../ui/dom";
import { onAction } from "./actions";

/** Elements that take typed text. */
const typing = "input:not([type=range], [type=checkbox]), select, textarea, dialog *";
/** Elements that Space already activates. */
const pressable = "button, summary, [type=checkbox]";
const repeatable = "s[]+-";

function changeSpeed(steps: number): void {
  const slider = find<HTMLInputElement>("[name=speed]");
  if (slider.matches(":disabled")) return;
  slider.stepUp(steps);
  slider.dispatchEvent(new Event("input"));
}

/** What a key does. A shortcut presses its button, so it is off whenever the button is. */
function actionOf(key: string): (() => void) | undefined {
  if (key === "[" || key === "]") return () => changeSpeed(key === "]" ? 1 : -1);
  const button = /^[1-9]$/.test(key)
    ? findAll("[data-preset]")[Number(key) - 1]
    : findAll("[data-key]").find(({ dataset }) => dataset.key === key);
  return button && (() => button.click());
}

export function initShortcuts(): void {
  const enabled = find<HTMLInputElement>("[name=shortcuts]");
  onAction("help", () => find<HTMLDialogElement>("dialog.help").showModal());

  addEventListener("keydown", (event) => {
    const key = event.key === "=" ? "+" : event.key?.toLowerCase();
    const within = (selector: string) => event.target instanceof Element && event.target.matches(selector);
    if (within(typing) || (key === " " && within(pressable))) return;
    // Brackets need AltGr on many keyboards, which Windows reports as Ctrl and Alt.
    const hasModifier =
      (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    const allowed = hasModifier ? key === "z" && !event.shiftKey && !event.altKey : enabled.checked;
    const action = allowed && actionOf(key);
    if (!action) return;
    event.preventDefault();
    if (!event.repeat || repeatable.includes(key)) action();
  });
}
