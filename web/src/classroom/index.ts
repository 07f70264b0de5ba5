// Presenting to a class, and following one.

import type { Session } from "../net";
import { find, html, setText } from "../ui/dom";
import { presenterSecret } from "./secret";

const part = <Type extends HTMLElement>(name: string) => find<Type>(`[data-classroom="${name}"]`);

function following(count: number): string {
  if (count === 0) return "No one is following yet";
  return count === 1 ? "1 student is following" : `${count} students are following`;
}

function summary({ role, classroom, frame, status }: Session): string {
  if (role === "copy") return "This is your own copy. Nothing you do here affects the class.";
  if (role === "presenter") return `You are presenting. ${following(classroom?.followers ?? 0)}.`;
  if (status.kind === "refused") return "This page could not join the class.";
  if (!classroom) return "Joining the class…";
  if (classroom.open) return "You are following the class.";
  if (frame) return "The presenter has stopped. This page follows when they return.";
  return "The presenter has not opened this room yet. This page joins as soon as they do.";
}

function showBar(session: Session): void {
  const { role } = session;
  const link = role === "presenter" ? (session.classroom?.link ?? "") : "";
  part("bar").hidden = role === "owner";
  setText(part("summary"), summary(session));
  // Latecomers can still join once the dialog is closed.
  setText(part("address"), link);
  part("address").hidden = !link;
  part("present").hidden = role === "follower" || role === "copy";
  part("stop").hidden = role !== "presenter";
  part("try").hidden = role !== "follower" || !session.frame;
  part("back").hidden = role !== "copy";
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
    showBar(session);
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
