// Menus are popovers. Safari has those from version 17, so before that this file stands in.

import { findAll } from "./dom";

const native = "showPopover" in HTMLElement.prototype;

/** Use this in place of `:popover-open`, which throws where there are no popovers. */
export function isOpen(menu: HTMLElement): boolean {
  return menu.matches(native ? ":popover-open" : ".open");
}

function setOpen(menu: HTMLElement, open: boolean): void {
  if (open === isOpen(menu)) return;
  if (open) for (const other of findAll(".menu.open")) setOpen(other, false);
  const states = { oldState: open ? "closed" : "open", newState: open ? "open" : "closed" };
  const announce = (type: string) => menu.dispatchEvent(Object.assign(new Event(type), states));
  const buttons = findAll(`[popovertarget="${menu.id}"]`);
  announce("beforetoggle");
  if (menu.contains(document.activeElement)) buttons[0]?.focus();
  menu.classList.toggle("open", open);
  for (const button of buttons) button.setAttribute("aria-expanded", String(open));
  announce("toggle");
}

/** Where popovers are missing, gives every `.menu` their methods, events, buttons and ways to close. */
export function supplyPopovers(): void {
  if (native) return;
  for (const menu of findAll(".menu")) {
    const buttons = findAll(`[popovertarget="${menu.id}"]`);
    Object.assign(menu, {
      showPopover: () => setOpen(menu, true),
      hidePopover: () => setOpen(menu, false),
    });
    for (const button of buttons) {
      button.setAttribute("aria-expanded", "false");
      button.addEventListener("click", () => setOpen(menu, !isOpen(menu)));
    }
    // Not click, which iOS does not send for a tap on plain text.
    document.addEventListener("pointerdown", (event) => {
      const path = event.composedPath();
      if (![menu, ...buttons].some((part) => path.includes(part))) setOpen(menu, false);
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && setOpen(menu, false));
  }
}
