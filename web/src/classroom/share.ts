import type { Part, Session } from "../net";
import { setCondition } from "../ui/notices";

const minIntervalMs = 80;
/** A follower takes less than this, even once it is compressed, so sending faster would gain nothing. */
const charactersPerMs = 300;

/** Keeps followers up to date with `content` while this page presents. Call the result after any change. */
export function share(session: Session, part: Part, content: () => unknown): () => void {
  let waiting = false;
  let due = 0;
  let sent = "";
  const send = () => {
    waiting = false;
    const json = session.role === "presenter" ? JSON.stringify(content()) : undefined;
    if (!json || json === sent) return;
    sent = json;
    due = performance.now() + Math.max(minIntervalMs, json.length / charactersPerMs);
    setCondition(
      part,
      session.show(part, json) ? "" : "This is too large to show to the class. Choose a smaller size.",
    );
  };
  const changed = () => {
    if (!waiting) setTimeout(send, due - performance.now());
    waiting = true;
  };
  session.on("presenting", () => {
    sent = "";
    changed();
  });
  return changed;
}
