import type { Session } from "../net";
import { find, findAll } from "../ui/dom";

/** Opens the folded table for someone who chooses it from the list of potentials. The pencil leaves it folded. */
export function unfoldChosenTable(): void {
  const list = find<HTMLSelectElement>("[data-param=potential]");
  list.addEventListener("change", () => {
    find<HTMLDetailsElement>("[data-folded=table]").open = list.value === "custom";
  });
}

/** Opens the folded method, moves and size whenever one of them leaves its default, as by a link or a preset. */
export function unfoldChangedSettings(session: Session): void {
  const group = find<HTMLDetailsElement>("[data-folded=method]");
  const names = findAll("[data-param]", group).map(({ dataset }) => dataset.param ?? "");
  let changed: string[] = [];
  session.on("state", ({ link }) => {
    const before = changed;
    changed = names.filter((name) => name in link);
    if (changed.some((name) => !before.includes(name))) group.open = true;
  });
}
