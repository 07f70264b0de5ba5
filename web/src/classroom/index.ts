// Presenting to a class, and following one.

import type { Session } from "../net";
import { html, setText } from "../ui/dom";
import { following, isStudent, part, showBar } from "./bar";
import { presenterSecret } from "./secret";

function summary({ role, classroom, frame, status }: Session): string {
  if (role === "copy") return "This is your own copy. Nothing you do here affects the class.";
  if (role === "presenter") return `You are presenting. ${following(classroom?.followers ?? 0)}.`;
  if (status.kind === "refused") return "This page could not join the class.";
  if (!classroom) return "Joining the class…";
  if (classroom.open) return "You are following the class.";
  if (frame) return "The presenter has stopped. This page follows when they return.";
  return "The presenter has not opened this room yet. This page joins as soon as they do.";
}

function showDialog({ role, classroom }: Session): void {
  const room = role === "presenter" ? classroom : undefined;
  part("invitation").hidden = !room?.link;
  part("local").hidden = room?.link !== "";
  if (!room) return;
  part<HTMLAnchorElement>("preview").href = `./?room=${room.room}`;
  setText(part("count"), following(room.followers));
  part("count").dataset.value = String(room.followers);
  if (room.link && room.link !== part("link").textContent) {
    const [address = "", query = ""] = room.link.split(/(?=\?)/);
    part("link").replaceChildren(html("span", {}, address), html("span", {}, query));
    part<HTMLImageElement>("qr").src = `qr?${new URLSearchParams({ link: room.link })}`;
  }
}

/** Attaches the handlers of the classroom's button, bar and dialog. */
export function initClassroom(session: Session): void {
  const show = () => {
    showBar(session, summary(session));
    part("present").hidden = isStudent(session);
    part("try").hidden = session.role !== "follower" || !session.frame;
    part("back").hidden = session.role !== "copy";
    showDialog(session);
  };
  const showProblem = (message = "") => {
    part("problem").textContent = message;
    part("problem").hidden = !message;
  };
  // Each of these buttons hides itself, so it moves the focus to another.
  const onClick = (name: string, next: string, action: () => unknown) =>
    part(name).addEventListener("click", async () => {
      await action();
      part(next).focus();
    });

  part("present").addEventListener("click", async () => {
    showProblem(session.status.message);
    part<HTMLDialogElement>("dialog").showModal();
    const { refusals } = await session.present(presenterSecret());
    showProblem(refusals[0]?.message);
  });
  onClick("stop", "present", () => session.present(""));
  onClick("leave", "present", () => session.leaveRoom());
  onClick("try", "back", () => session.workAlone(true));
  onClick("back", "try", () => session.workAlone(false));

  session.on("role", show);
  session.on("status", show);
  session.on("classroom", show);
  const stopListening = session.on("frame", () => {
    stopListening();
    show();
  });
  show();
}
