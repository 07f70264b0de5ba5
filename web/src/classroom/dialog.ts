// The Present button, and the invitation that it puts on the projector.

import type { Session } from "../net";
import { presenterSecret } from "../net/identity";
import { html, setText } from "../ui/dom";
import { following, part } from "./bar";

function show(session: Session): void {
  const room = session.role === "presenter" ? session.classroom : undefined;
  part("present").hidden = Boolean(session.room);
  part("invitation").hidden = !room?.link;
  part("local").hidden = room?.link !== "";
  if (!room) return;
  part<HTMLAnchorElement>("preview").href = `./?room=${room.room}`;
  setText(part("count"), following(session));
  part("count").dataset.value = String(room.followers);
  if (room.link && room.link !== part("link").textContent) {
    const [address = "", query = ""] = room.link.split(/(?=\?)/);
    part("link").replaceChildren(html("span", {}, address), html("span", {}, query));
    part<HTMLImageElement>("qr").src = `qr?${new URLSearchParams({ link: room.link })}`;
  }
}

function showProblem(message = ""): void {
  part("problem").textContent = message;
  part("problem").hidden = !message;
}

export function initDialog(session: Session): void {
  part("present").addEventListener("click", async () => {
    showProblem(session.status.message);
    part<HTMLDialogElement>("dialog").showModal();
    const { refusals } = await session.present(presenterSecret());
    showProblem(refusals[0]?.message);
  });
  session.on("role", () => show(session));
  session.on("classroom", () => show(session));
  show(session);
}
