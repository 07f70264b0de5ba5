import { context2d, html } from "../ui/dom";
import { pictureOf } from "../ui/files";

const longestSide = 2048;

/**
 * Makes an upright JPEG of a photo that the server refused, as too large or of a format that only
 * the browser reads. It returns the file itself if that cannot help.
 */
export async function converted(file: File): Promise<File> {
  // A PNG that is too large for the server can be too large for the tab as well.
  const picture =
    file.type === "image/png" ? undefined : await createImageBitmap(file).catch(() => undefined);
  if (!picture) return file;
  const scale = Math.min(1, longestSide / Math.max(picture.width, picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const canvas = html("canvas", { width, height });
  const context = context2d(canvas);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  picture.close();
  return new File([await pictureOf(canvas, "image/jpeg")], file.name);
}
