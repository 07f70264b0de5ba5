import type { Session, Upload } from "../net";
import { context2d, find, findAll, html } from "../ui/dom";
import { pngOf } from "../ui/files";
import { notify } from "../ui/notices";
import { report } from "./actions";

/** The middle square of any picture as a lattice: what is darker than the mean becomes particles. */
async function silhouette(file: File, size: number): Promise<File | undefined> {
  const picture = await createImageBitmap(file).catch(() => undefined);
  if (!picture) return undefined;
  const canvas = html("canvas", { width: size, height: size });
  const context = context2d(canvas);
  const side = Math.min(picture.width, picture.height);
  context.fillStyle = "white";
  context.fillRect(0, 0, size, size);
  context.imageSmoothingQuality = "high";
  context.drawImage(
    picture,
    (picture.width - side) / 2,
    (picture.height - side) / 2,
    side,
    side,
    0,
    0,
    size,
    size,
  );

  const image = context.getImageData(0, 0, size, size);
  const pixels = new Uint32Array(image.data.buffer);
  const light = pixels.map((rgb) => 3 * (rgb & 255) + 6 * ((rgb >> 8) & 255) + ((rgb >> 16) & 255));
  const mean = light.reduce((sum, value) => sum + value, 0) / light.length;
  pixels.set(light.map((value) => (value < mean ? 0xff000000 : 0xffffffff)));
  context.putImageData(image, 0, 0);
  return new File([await pngOf(canvas)], `${file.name}.png`);
}

/** A CSV of two columns is a potential; a lattice is a square, a row or a column. */
async function kindOf(file: File): Promise<Upload> {
  if (!/\.(csv|tsv|txt)$/i.test(file.name)) return "lattice";
  const tail = await file
    .slice(-200)
    .text()
    .catch(() => "");
  const line =
    tail
      .trim()
      .split(/[\r\n]+/)
      .at(-1) ?? "";
  return line.trim().split(/[;\t]/.test(line) ? /[;\t]/ : /[,\s]+/).length === 2 ? "potential" : "lattice";
}

async function load(session: Session, kind: Upload, file: File): Promise<void> {
  // A PNG may be a saved lattice, which must come back site for site. Other pictures are only traced.
  const photo = file.type.startsWith("image/") && file.type !== "image/png";
  const reply = photo ? undefined : await session.upload(kind, file);
  if (reply?.refusals.length === 0) return notify(`Loaded ${file.name}.`);

  const size = session.frame?.dim === 2 ? session.frame.size : 256;
  const traced = kind === "lattice" ? await silhouette(file, size) : undefined;
  if (traced) {
    const loaded = await report(session.upload(kind, traced));
    if (loaded) notify(`Traced ${file.name} at ${size} × ${size}: its dark parts are particles.`);
  } else if (reply) {
    report(reply);
  } else {
    notify(`${file.name} is not a picture that this browser can read.`, "problem");
  }
}

function initDropping(session: Session): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  const invite = (on: boolean) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    invite(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || invite(false));
  addEventListener("drop", async (event) => {
    invite(false);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (session.role === "follower") notify("Choose “Try it yourself” to open a file of your own.");
    else load(session, await kindOf(file), file);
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
