import type { Session, Upload } from "../net";
import { find, findAll, html } from "../ui/dom";
import { notify, showNotes } from "../ui/notices";
import { report } from "./actions";

const loadPictureTools = () => import("../picture");

/** The server tells what the file is. Its notes on what it assumed take the place of "Loaded". */
async function load(session: Session, kind: Upload, chosen: File): Promise<void> {
  let file = chosen;
  let reply = await session.upload(kind, file);
  if (reply.refusals.length > 0 && kind !== "potential" && file.type.startsWith("image/")) {
    file = await (await loadPictureTools()).converted(chosen);
    if (file !== chosen) reply = await session.upload(kind, file);
  }
  if (!(await report(reply))) return;
  const { picture, notes } = reply;
  const preview = async () =>
    (await loadPictureTools()).openPreview(session, file, picture === "fitted", file !== chosen);
  if (picture === "fitted") return preview();
  if (!notes) return notify(`Loaded ${file.name}.`);
  if (!picture) return;
  const adjust = html("button", { type: "button" }, "Adjust…");
  adjust.addEventListener("click", preview);
  showNotes(notes, adjust);
}

function initDropping(session: Session): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  const showDropTarget = (on: boolean) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showDropTarget(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || showDropTarget(false));
  addEventListener("drop", (event) => {
    showDropTarget(false);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (session.role === "follower") notify("Choose “Try it yourself” to open a file of your own.");
    else load(session, "any", file);
  });
}

/** Opens states, lattices, pictures and potentials, whether chosen or dropped. */
export function initUploads(session: Session): void {
  for (const kind of ["lattice", "potential"] as const) {
    const input = find<HTMLInputElement>(`[data-upload=${kind}]`);
    for (const button of findAll(`[data-open=${kind}]`))
      button.addEventListener("click", () => input.click());
    input.addEventListener("change", () => {
      const file = input.files?.[0];
      input.value = "";
      if (file) load(session, kind, file);
    });
  }
  initDropping(session);
}
