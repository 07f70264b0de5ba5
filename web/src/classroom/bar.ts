// The bar that every page shows to a presenter or a student.

import type { Session } from "../net";
import { find, setText } from "../ui/dom";

export const part = <Type extends HTMLElement>(name: string) => find<Type>(`[data-classroom="${name}"]`);

export const isStudent = ({ role }: Session) => role === "follower" || role === "copy";

export function following(count: number): string {
  if (count === 0) return "No one is following yet";
  return count === 1 ? "1 student is following" : `${count} students are following`;
}

export function showBar(session: Session, summary: string): void {
  const { role } = session;
  const link = role === "presenter" ? (session.classroom?.link ?? "") : "";
  part("bar").hidden = role === "owner";
  setText(part("summary"), summary);
  // Latecomers can still join once the dialog is closed.
  setText(part("address"), link);
  part("address").hidden = !link;
  part("stop").hidden = role !== "presenter";
  part("leave").hidden = !isStudent(session);
}
