import type { Session, Values } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { isOpen } from "../ui/menus";
import { notify } from "../ui/notices";
import { fileName, saveState } from "./exports";
import { explorerLink, queryOf } from "./link";

/** How far a command goes on from a saved state. */
const furtherSweeps = 200;

function address(values: Values): string {
  return new URL(queryOf(values), location.href).href;
}

/** Canonical values hold only letters, digits and `.,:+-`, so no shell needs them quoted. */
function commandOf(session: Session): { text: string; stateFile?: string } {
  const { state, frame } = session;
  if (!state || !frame) return { text: "" };
  if (state.reproducible) {
    const flags = Object.entries(state.link).map(([name, value]) => `--${name} ${value}`);
    return { text: `nanopattern run ${flags.join(" ")} --steps ${frame.steps} --out lattice.png` };
  }
  const stateFile = fileName(session, "npz");
  const steps = furtherSweeps * frame.sites.length;
  return { text: `nanopattern run --from ${stateFile} --steps ${steps} --out lattice.png`, stateFile };
}

/** Copies a field's text. Plain http, as in a classroom, has no clipboard API. */
export async function copy(field: HTMLTextAreaElement): Promise<void> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    if (!document.execCommand("copy")) return notify("The text is selected, ready for you to copy.");
  }
  notify("Copied.");
}

export function initShare(session: Session): void {
  const field = (name: string) => find<HTMLTextAreaElement>(`#share-${name}`);
  const fill = () => {
    const link = session.state ? explorerLink(session.state) : {};
    const source = address({ embed: "1", ...link }).replaceAll("&", "&amp;");
    const command = commandOf(session);
    field("link").value = address(link);
    field("embed").value =
      `<iframe src="${source}" width="800" height="530" title="nanopattern" allow="fullscreen"></iframe>`;
    field("command").value = command.text;
    setText(
      find("[data-note=command]"),
      command.stateFile
        ? "This run was changed on the way, so copying also saves its state for the command to go on from."
        : "Makes the lattice again, as it is when you copy.",
    );
    return command;
  };

  const menu = find("#share");
  menu.addEventListener("beforetoggle", fill);
  session.on("state", () => isOpen(menu) && fill());
  for (const button of findAll("[data-copy]")) {
    const name = button.dataset.copy ?? "";
    button.addEventListener("click", () => {
      const { stateFile } = fill();
      copy(field(name));
      if (name === "command" && stateFile) saveState(session, stateFile);
    });
  }
}
