import type { Session, Upload } from "../net";
import { context2d, find, findAll, html } from "../ui/dom";
import { pictureOf } from "../ui/files";
import { notify } from "../ui/notices";
import { report } from "./actions";

const photoSide = 1024;

/**
 * A photo as a small, upright JPEG, whatever its size and format; the server fits that to the lattice.
 * A PNG may be a saved lattice, which must come back site for site, so it is left alone.
 */
async function shrunk(file: File): Promise<File> {
  if (!file.type.startsWith("image/") || file.type === "image/png") return file;
  const picture = await createImageBitmap(file).catch(() => undefined);
  if (!picture) return file;
  const scale = Math.min(1, photoSide / Math.max(picture.width, picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const canvas = html("canvas", { width, height });
  const context = context2d(canvas);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  return new File([await pictureOf(canvas, "image/jpeg")], file.name);
}

/** The server tells what the file is. Its notes on what it assumed take the place of "Loaded". */
async function load(session: Session, kind: Upload, file: File): Promise<void> {
  const reply = await session.upload(kind, await shrunk(file));
  if ((await report(reply)) && !reply.notes) notify(`Loaded ${file.name}.`);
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
