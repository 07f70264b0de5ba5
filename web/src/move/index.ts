// One move: the sampler's next proposal, marked on the lattices and judged in a card.

import { onAction, setPressed } from "../explore/actions";
import type { LatticePanes } from "../explore/panes";
import type { Session, Until } from "../net";
import { find, onClick } from "../ui/dom";
import type { MoveView } from "./view";

export function initOneMove(session: Session, lattices: LatticePanes): void {
  const card = find(".one-move");
  let view: Promise<MoveView> | undefined;
  let unanswered = 0;
  /** Why the last search found no move. It stands until the next command. */
  let refusal: { seq: number; message: string } | undefined;

  const update = async () => {
    if (!view && !session.state?.move && !refusal) return;
    view ??= import("./view").then(({ MoveView }) => new MoveView(card, lattices));
    const loaded = await view;
    const { state, frame } = session;
    if (state?.move) {
      if (frame?.epoch === state.epoch && frame.steps === state.move.steps)
        loaded.show(state.move, state, frame);
    } else if (refusal && refusal.seq === state?.seq) {
      loaded.refuse(refusal.message);
    } else if (unanswered === 0 && !card.hidden) {
      if (card.contains(document.activeElement)) button.focus();
      loaded.close();
    }
    if (button.getAttribute("aria-pressed") !== String(!card.hidden)) setPressed(button, !card.hidden);
  };
  const next = async (until: Until) => {
    unanswered++;
    const { seq, refusals } = await session.move(until);
    unanswered--;
    refusal = refusals[0] && { seq, message: refusals[0].message };
    await update();
  };

  // Any other command ends the showing of a move, for the whole room.
  let wasPlaying = false;
  const close = () => (wasPlaying ? session.play() : session.pause());
  const button = onAction("one-move", () => {
    if (!card.hidden) return close();
    wasPlaying = session.state?.playing ?? false;
    return next("proposed");
  });
  onAction("close-move", close);
  addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && !card.hidden && session.role !== "follower" && close(),
  );
  onClick("[data-until]", ({ dataset }) => next(dataset.until as Until));
  session.on("state", update);
  session.on("frame", update);
}
