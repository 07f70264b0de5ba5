// Runs on every page but the explorer, and holds the tab's run and room until the explorer is back.

import { following, isStudent, part, showBar } from "../classroom/bar";
import { Session, storedRun } from "../net";

let session: Session | undefined;

function summary({ role, classroom, status }: Session): string {
  if (role !== "presenter") return "You are still in the class.";
  if (status.kind !== "live") return `You are presenting. ${status.message}`;
  const count = classroom?.followers ?? 0;
  return `You are presenting. ${following(count)}${count > 0 ? " your lattice in Explore" : ""}.`;
}

function show(): void {
  if (!session) return;
  showBar(session, summary(session));
  part("back").hidden = !isStudent(session);
}

function hold(): void {
  const run = storedRun();
  session?.close();
  if (!run) return;
  session = new Session({ room: new URLSearchParams(run.search).get("room"), remember: "away" });
  session.on("role", show);
  session.on("status", show);
  session.on("classroom", show);
  show();
}

part("stop").addEventListener("click", () => session?.present(""));
part("leave").addEventListener("click", () => session?.leaveRoom());
part("back").addEventListener("click", () => {
  session?.workAlone(false);
  location.assign("./");
});
// Other pages may have changed the stored run while this one was in the browser's cache.
addEventListener("pageshow", ({ persisted }) => persisted && hold());
hold();
