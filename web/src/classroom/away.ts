// The sessions of a page other than the explorer. They keep the tab in its room, and hold the explorer's run.

import { type Page, Session, type SessionOptions } from "../net";
import { presenterSecret } from "../net/identity";
import { amendRun, roomOf, storedRun } from "../net/stored";
import { storeAsFollower } from "./student";

const isInRoom = () => Boolean(storedRun()?.secret || roomOf(storedRun()?.search));

let keeper: Session | undefined;

function keepExplorersRun(): void {
  keeper?.close();
  keeper = storedRun()?.key ? new Session({ remember: "kept" }) : undefined;
}

/** Other pages may have changed the stored run and room while this one was in the browser's cache. */
function refreshOnReturn(session?: Session): void {
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    if (isInRoom() || (session && (session.role !== "owner" || session.options.remember))) location.reload();
    else keepExplorersRun();
  });
}

/** Opens a session that has the tab's role, but not the explorer's run. */
export function pageSession(page: Page, options: SessionOptions = {}): Session {
  const followed = roomOf(location.search);
  if (followed) storeAsFollower(followed);
  const room = followed ?? roomOf(storedRun()?.search);
  const secret = room ? undefined : storedRun()?.secret;
  const session = new Session({ ...options, page, room, alone: !followed, secret });
  session.on("role", () =>
    amendRun({ secret: session.role === "presenter" ? presenterSecret() : undefined }),
  );
  // Holding the explorer's run takes it out of the room, so it waits until this session has taken its place.
  const stopListening = session.on("status", () => {
    stopListening();
    keepExplorersRun();
  });
  refreshOnReturn(session);
  return session;
}

/** A study's page has no run, so it needs a session only in a room. A presenter's goes on with the explorer's run. */
export function studySession(page: Page): Session | undefined {
  if (roomOf(location.search) || roomOf(storedRun()?.search)) return pageSession(page);
  const session = storedRun()?.secret ? new Session({ page, remember: "away" }) : undefined;
  if (!session) keepExplorersRun();
  refreshOnReturn(session);
  return session;
}
