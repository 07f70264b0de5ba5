// Which changes of settings make one step of Undo: those of one drag, or of one held key.

import type { Reply, Session, Values } from "../net";

/** It starts from the clock, so that a reloaded page does not go on with its last edit. */
let edit = Date.now();
let lastNames = "";

export const newEdit = () => ++edit;

addEventListener("pointerdown", newEdit, true);
addEventListener("keydown", ({ repeat }) => repeat || newEdit(), true);
addEventListener("change", newEdit);

/** Changes settings as a person does: Undo takes it back, and a change of moves keeps the coverage. */
export function editSettings(session: Session, values: Values): Promise<Reply> {
  const names = String(Object.keys(values));
  if (names !== lastNames) newEdit();
  lastNames = names;
  return session.set(values, { edit, balance: true });
}
