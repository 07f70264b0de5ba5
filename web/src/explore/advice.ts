import { editSettings } from "../controls/edits";
import type { Advice, Session } from "../net";
import { find, setText } from "../ui/dom";
import { onAction, report } from "./actions";

/** The note on the lattices that says why they show no pattern, with a button that gives one. */
export function initAdvice(session: Session): void {
  const note = find(".advice");
  let advice: Advice | null = null;
  /** The cause whose note was closed. It stays closed until the cause changes. */
  let dismissed = "";
  const show = () => {
    // An anneal starts hot on purpose.
    advice = session.state?.anneal ? null : (session.measures?.advice ?? null);
    if (advice?.cause !== dismissed) dismissed = "";
    note.hidden = !advice || dismissed !== "";
    note.dataset.cause = advice?.cause ?? "";
    if (!advice) return;
    setText(find("p", note), advice.message);
    setText(offer, advice.offer);
    offer.hidden = session.role === "follower";
  };
  const offer = onAction("advice", () => advice && report(editSettings(session, advice.values)));
  onAction("close-advice", () => {
    dismissed = advice?.cause ?? "";
    show();
  });
  session.on("measures", show);
  session.on("role", show);
}
