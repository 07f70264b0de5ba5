// The bar that every page shows to a presenter or a student.

import type { Session } from "../net";
import { find, setText } from "../ui/dom";
import type { Student } from "./student";

export const part = <Type extends HTMLElement>(name: string) => find<Type>(`[data-classroom="${name}"]`);

export function following({ classroom }: Session): string {
  const { followers = 0, alone = 0 } = classroom ?? {};
  if (followers === 0) return "No one is following yet";
  const count = followers === 1 ? "1 student is following" : `${followers} students are following`;
  return alone > 0 ? `${count} (${alone} on their own)` : count;
}

function summary(session: Session, hasBeenOpen: boolean): string {
  const { role, classroom, status, options } = session;
  // Once some are on their own, "Bring everyone back" needs the room.
  if (role === "presenter") return `${classroom?.alone ? "" : "You are presenting. "}${following(session)}.`;
  if (role === "copy") {
    return options.page === "explore" ? "This is your own copy." : "You are still in the class, on your own.";
  }
  if (status.kind === "refused") return "This page could not join the class.";
  if (!classroom) return "Joining the class…";
  if (classroom.open) return "You are following the class.";
  if (hasBeenOpen) return "The presenter has stopped. This page follows when they return.";
  return "The presenter has not opened this room yet. This page joins as soon as they do.";
}

export function initBar(session: Session, student: Student): void {
  let hasBeenOpen = false;
  const show = () => {
    const { role, classroom, room } = session;
    const presenting = role === "presenter";
    const link = presenting ? (classroom?.link ?? "") : "";
    hasBeenOpen ||= classroom?.open === true;
    document.body.dataset.role = role;
    part("bar").hidden = role === "owner";
    setText(part("summary"), summary(session, hasBeenOpen));
    // Latecomers can still join once the dialog is closed.
    setText(part("address"), link);
    part("address").hidden = !link;
    part("recall").hidden = !presenting || !classroom?.alone;
    part("stop").hidden = !presenting;
    part("try").hidden = role !== "follower" || !student.canWorkAlone;
    part("own").hidden = role !== "follower" || !student.hasOwnWork;
    part("back").hidden = role !== "copy";
    part("leave").hidden = !room;
  };
  for (const event of ["role", "status", "classroom"] as const) session.on(event, show);
  const stopListening = session.on("frame", () => {
    stopListening();
    show();
  });
  show();
}
