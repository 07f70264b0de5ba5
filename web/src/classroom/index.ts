// Presenting to a class, and being in one, on any page.

import type { Session } from "../net";
import { initBar, part } from "./bar";
import { initDialog } from "./dialog";
import { Student } from "./student";

/** On a page other than the explorer, `ownAddress` is where a student works alone on what is on screen. */
export function initClassroom(session: Session, ownAddress?: () => string): void {
  const student = new Student(session, ownAddress);
  initBar(session, student);
  if (document.querySelector(".classroom-dialog")) initDialog(session);

  // Each of these buttons hides itself, so it moves the focus to another.
  const onClick = (name: string, next: string, action: () => unknown) =>
    part(name).addEventListener("click", async () => {
      await action();
      document.querySelector<HTMLElement>(`[data-classroom=${next}]`)?.focus();
    });
  onClick("stop", "present", () => session.present(""));
  onClick("recall", "stop", () => session.inRoom({ type: "recall" }));
  onClick("leave", "present", () => student.leave());
  onClick("try", "back", () => student.workAlone());
  onClick("back", "try", () => student.follow());
  part("own").addEventListener("click", () => student.resumeOwnWork());
}
