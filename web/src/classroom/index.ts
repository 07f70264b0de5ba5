// Presenting to a class, and following one.

import type { Session } from "../net";
import { presenterSecret } from "./secret";

function part<Type extends HTMLElement>(name: string): Type {
  const element = document.querySelector<Type>(`[data-classroom="${name}"]`);
  if (!element) throw new Error(`The page has no classroom ${name}.`);
  return element;
}

function following(count: number): string {
  if (count === 0) return "No one is following yet";
  return count === 1 ? "1 student is following" : `${count} students are following`;
}

function summary({ role, classroom, frame }: Session): string {
  if (role === "copy") return "This is your own copy. Nothing you do here affects the class.";
  if (role === "presenter") return `You are presenting. ${following(classroom?.followers ?? 0)}.`;
  if (!classroom) return "Joining the class…";
  if (classroom.open) return "You are following the presenter's lattice, live.";
  if (frame) return "The presenter has stopped. This page follows again when they return.";
  return "The presenter has not opened this room yet. This page joins as soon as they do.";
}

function showBar(session: Session): void {
  const { role } = session;
  const text = summary(session);
  part("bar").hidden = role === "owner";
  // Writing the same words again would have a screen reader repeat them.
  if (part("summary").textContent !== text) part("summary").textContent = text;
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
  part("count").textContent = following(room.followers);
  part("count").dataset.value = String(room.followers);
  if (room.link && room.link !== part("link").textContent) {
    part("link").textContent = room.link;
    part<HTMLImageElement>("qr").src = `qr?${new URLSearchParams({ link: room.link })}`;
  }
}

/** Brings the classroom's button, bar and dialog to life. */
export function initClassroom(session: Session): void {
  const show = () => {
    showBar(session);
    showDialog(session);
  };
  const complain = (message = "") => {
    part("problem").textContent = message;
    part("problem").hidden = !message;
  };
  // Each of these buttons hides itself, so it hands the focus on.
  const onClick = (name: string, next: string, action: () => unknown) =>
    part(name).addEventListener("click", async () => {
      await action();
      part(next).focus();
    });

  part("present").addEventListener("click", async () => {
    complain(session.status.message);
    part<HTMLDialogElement>("dialog").showModal();
    const { refusals } = await session.present(presenterSecret());
    complain(refusals[0]?.message);
  });
  onClick("stop", "present", () => session.present(""));
  onClick("try", "back", () => session.workAlone(true));
  onClick("back", "try", () => session.workAlone(false));

  session.on("role", show);
  session.on("classroom", show);
  const stopListening = session.on("frame", () => {
    stopListening();
    show();
  });
  show();
}
