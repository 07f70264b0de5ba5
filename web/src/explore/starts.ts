import { newEdit } from "../controls/edits";
import type { Session, Start } from "../net";
import { find, findAll, setText, showError } from "../ui/dom";
import { parseNumber } from "../ui/numbers";
import { report } from "./actions";

function initAnneal(session: Session): void {
  const form = find<HTMLFormElement>("form.anneal");
  const problem = find(".error", form);
  const read = (name: string) => parseNumber(find<HTMLInputElement>(`[name=${name}]`, form).value);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const ramp = { from: read("from"), to: read("to"), seconds: read("seconds") };
    const stopping = Boolean(session.state?.anneal);
    const [unread] = Object.entries(ramp).find(([, value]) => Number.isNaN(value)) ?? [];
    if (unread && !stopping) {
      showError(problem, `“${unread}” must be a number such as 0.6 or 20.`);
      return;
    }
    const { refusals } = await session.anneal(stopping ? null : ramp, newEdit());
    showError(problem, refusals[0]?.message ?? "");
  });
  session.on("state", ({ anneal }) => setText(find("button", form), anneal ? "Stop" : "Anneal"));
}

/** The ready-made starts, and the ramp of beta. */
export function initStarts(session: Session): void {
  for (const button of findAll("[data-start]")) {
    button.addEventListener("click", () => report(session.reset({}, button.dataset.start as Start)));
  }
  initAnneal(session);
}
