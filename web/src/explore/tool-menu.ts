import { find } from "../ui/dom";
import { isOpen } from "../ui/menus";

/** The tools that people press several times in a row, which leave the menu open. */
const repeated = "[data-action^=zoom], [data-action=redo]";
const gap = 6;

/** Puts the menu at its button: above it, or below where there is more room. */
function place(menu: HTMLElement): void {
  const { top, right, bottom } = find("[popovertarget=tools]").getBoundingClientRect();
  const [above, below] = [top - gap, innerHeight - bottom - gap];
  const fromRight = `${document.documentElement.clientWidth - right}px`;
  menu.style.inset =
    above > below
      ? `auto ${fromRight} ${innerHeight - above}px auto`
      : `${bottom + gap}px ${fromRight} auto auto`;
  menu.style.maxHeight = `${Math.max(above, below) - gap}px`;
}

/** The toolbar's More menu. */
export function initToolMenu(): void {
  const menu = find("#tools");
  menu.addEventListener("beforetoggle", () => place(menu));
  // Before the tool acts, so that the help sheet can give the focus back to a button that is in sight.
  menu.addEventListener(
    "click",
    ({ target }) => {
      const tool = (target as Element).closest("button");
      if (tool && !tool.matches(repeated) && isOpen(menu)) menu.hidePopover();
    },
    true,
  );
}
