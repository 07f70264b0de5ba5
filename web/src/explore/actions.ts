import type { Reply } from "../net";
import { find } from "../ui/dom";
import { notify } from "../ui/notices";

/** Runs `act` when the toolbar's button of that name is pressed, and returns the button. */
export function onAction(name: string, act: () => unknown): HTMLButtonElement {
  const button = find<HTMLButtonElement>(`[data-action="${name}"]`);
  button.addEventListener("click", act);
  return button;
}

export function setPressed(button: HTMLElement, pressed: boolean): void {
  button.setAttribute("aria-pressed", String(pressed));
}

/** Makes a button switch on and off. */
export function onToggle(name: string, switched: (on: boolean) => void): void {
  const button = onAction(name, () => {
    const on = button.getAttribute("aria-pressed") !== "true";
    setPressed(button, on);
    switched(on);
  });
}

/** Tells the user if a command is refused, and answers whether it went through. */
export async function report(command: Promise<Reply> | Reply): Promise<boolean> {
  const { refusals } = await command;
  if (refusals.length > 0) notify(refusals.map(({ message }) => message).join("\n"), "problem");
  return refusals.length === 0;
}
