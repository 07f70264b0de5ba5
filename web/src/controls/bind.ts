import type { Reply, Session, State, Values } from "../net";
import { notify } from "../ui/notices";
import { Controls } from "./controls";
import { withShortCoverage } from "./coverage";
import { editSettings } from "./edits";

/** A table that follows the present potential, so that choosing "custom" has something to start from. */
function tableFrom({ curve }: State): string {
  const stride = Math.ceil(curve.r.length / 24);
  const points = curve.r.map((r, i) => `${Number(r.toPrecision(4))}:${Number(curve.j[i]?.toPrecision(3))}`);
  return points.filter((_, i) => i % stride === 0).join(",");
}

/** A size such as 101 has no small divisor, which leaves the coarse level the same as the fine one. */
function explainOneSiteCells({ values, resolved }: State): void {
  if (values.q !== "auto" || resolved.q !== "1") return;
  notify(`No small cell side divides ${resolved.size}, so each cell is one site. Try a multiple of 8.`);
}

/** Connects the controls in `root` to a live run. */
export function bindControls(root: ParentNode, session: Session): Controls {
  const apply = (values: Values): Promise<Reply> => {
    const { state } = session;
    if (values.preset) return session.preset(values.preset);
    const needsTable = values.potential === "custom" && state && !state.values.table;
    return editSettings(session, needsTable ? { ...values, table: tableFrom(state) } : values);
  };
  const show = (state?: State) =>
    state && controls.show(withShortCoverage(state), (name) => session.pending(name));
  const controls: Controls = new Controls(root, async (values) => {
    const { refusals } = await apply(values);
    // A value that changes nothing, such as "0,20" for 0.2, may bring no new state.
    show(session.state);
    if (values.size && refusals.length === 0 && session.state) explainOneSiteCells(session.state);
    for (const { message } of controls.refuse(refusals)) notify(message, "problem");
    return refusals;
  });
  const followRole = () => {
    controls.readOnly = session.role === "follower";
  };
  session.on("state", show);
  session.on("role", followRole);
  show(session.state);
  followRole();
  return controls;
}
