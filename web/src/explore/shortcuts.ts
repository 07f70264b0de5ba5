import { find, findAll } from "../ui/dom";
import { onAction } from "./actions";

/** Elements that take typed text. */
const typing = "input:not([type=range], [type=checkbox], [type=radio]), textarea, dialog *";
/** Elements that Space already activates. */
const pressable = "button, summary, select, [type=checkbox], [type=radio]";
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

/** The single key that Ctrl+Z, Ctrl+Shift+Z or Ctrl+Y stands for, or "". */
function undoKey({ shiftKey, altKey }: KeyboardEvent, key: string): string {
  if (altKey || (key !== "z" && key !== "y")) return "";
  return shiftKey ? "y" : key;
}

export function initShortcuts(): void {
  const enabled = find<HTMLInputElement>("[name=shortcuts]");
  onAction("help", () => find<HTMLDialogElement>("dialog.help").showModal());

  // A click leaves the focus on what was clicked. Space presses that only for someone who came by keyboard.
  let clicked = false;
  let tookSpace = false;
  addEventListener("pointerdown", () => (clicked = true), true);
  addEventListener("keydown", ({ key }) => (clicked &&= key !== "Tab"), true);
  // Firefox presses a button as Space comes up, even if its going down was cancelled.
  addEventListener("keyup", (event) => event.key === " " && tookSpace && event.preventDefault());

  addEventListener("keydown", (event) => {
    const key = event.key === "=" ? "+" : event.key?.toLowerCase();
    const within = (selector: string) => event.target instanceof Element && event.target.matches(selector);
    // Brackets need AltGr on many keyboards, which Windows reports as Ctrl and Alt.
    const hasModifier =
      (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    const usesKey = key === " " ? !clicked && within(pressable) : !hasModifier && within("select");
    const allowed = !within(typing) && !usesKey && (hasModifier || enabled.checked);
    const action = allowed && actionOf(hasModifier ? undoKey(event, key) : key);
    if (key === " ") tookSpace = Boolean(action);
    if (!action) return;
    event.preventDefault();
    if (!event.repeat || repeatable.includes(key)) action();
  });
}
