import { find, html, setText } from "../ui/dom";
import { download } from "../ui/files";
import { notify, setCondition } from "../ui/notices";
import { clamp } from "../ui/numbers";

const maxMinutes = 5;
/**
 * Stopping discards the pictures that are not yet encoded, and no browser says how many there are.
 * So the encoder is given this many times what its first picture took, within these bounds.
 */
const flush = { factor: 15, minMs: 1000, maxMs: 15_000 };
const checkTimeoutMs = 20_000;

interface Picture {
  canvas: HTMLCanvasElement;
  paint(): void;
}

/** The length in seconds as the browser plays it, or NaN if it cannot tell. */
function lengthOf(video: Blob): Promise<number> {
  const player = html("video", { preload: "metadata", src: URL.createObjectURL(video) });
  return new Promise<number>((resolve) => {
    player.ondurationchange = () => {
      if (Number.isFinite(player.duration)) resolve(player.duration);
      // A recording may not state its length, which the player then finds at the end.
      else player.currentTime = 2 * 60 * maxMinutes;
    };
    player.onerror = () => resolve(Number.NaN);
    setTimeout(player.onerror, checkTimeoutMs);
  }).finally(() => URL.revokeObjectURL(player.src));
}

async function checkLength(video: Blob, recorded: number): Promise<void> {
  const length = await lengthOf(video);
  const asked = `${recorded.toFixed(1)} s`;
  if (Number.isNaN(length)) {
    notify(`This browser could not check the video. It should be ${asked} long.`);
  } else if (recorded - length > Math.max(0.5, 0.02 * recorded)) {
    const advice = "The computer could not keep up. Try fewer pixels a site, or a lower speed.";
    notify(`The video is only ${length.toFixed(1)} s long, of the ${asked} recorded. ${advice}`, "problem");
  }
}

function showRecording(recording: boolean): void {
  setText(find("[data-export=video]"), recording ? "Stop and save" : "Record video");
  find("[popovertarget=export]").classList.toggle("recording", recording);
  setCondition("video", recording ? `Recording, for up to ${maxMinutes} minutes. Stop it under Export.` : "");
}

/** Records until `stop` is aborted, the time is up or the recorder fails. */
async function record(picture: Picture, mimeType: string, stop: AbortSignal): Promise<[Blob, number]> {
  const recorder = new MediaRecorder(picture.canvas.captureStream(), { mimeType, videoBitsPerSecond: 8e6 });
  const chunks: Blob[] = [];
  const stopped = new Promise((resolve) => recorder.addEventListener("stop", resolve));
  recorder.ondataavailable = ({ data }) => chunks.push(data);
  const began = performance.now();
  let firstPictureMs = flush.maxMs;
  recorder.onstart = () => {
    firstPictureMs = performance.now() - began;
    if (!stop.aborted) showRecording(true);
  };
  recorder.start();
  const painting = setInterval(() => picture.paint(), 1000 / 30);
  await new Promise((resolve) => {
    stop.addEventListener("abort", resolve);
    setTimeout(resolve, maxMinutes * 60_000);
    stopped.then(resolve);
  });
  const seconds = (performance.now() - began) / 1000;
  clearInterval(painting);
  // A video ends with its last picture, and a busy page may have painted none for a while.
  picture.paint();
  setCondition("video", "Finishing the video…");
  const stoppedAt = performance.now();
  while (performance.now() - stoppedAt < clamp(flush.factor * firstPictureMs, flush.minMs, flush.maxMs)) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  if (recorder.state !== "inactive") recorder.stop();
  await stopped;
  return [new Blob(chunks, { type: mimeType }), seconds];
}

/** Attaches the handler of the button that records a video. */
export function initVideo(newPicture: () => Picture, fileName: (extension: string) => string): void {
  let recording: AbortController | undefined;
  const warnOfLeaving = (event: Event) => event.preventDefault();

  find("[data-export=video]").addEventListener("click", async () => {
    if (recording) return recording.abort();
    const type = ["video/webm", "video/mp4"].find((name) => window.MediaRecorder?.isTypeSupported(name));
    if (!type) return notify("This browser cannot record video.", "problem");
    const picture = newPicture();
    recording = new AbortController();
    addEventListener("beforeunload", warnOfLeaving);
    const [video, seconds] = await record(picture, type, recording.signal).finally(() => {
      recording = undefined;
      removeEventListener("beforeunload", warnOfLeaving);
      showRecording(false);
    });
    if (video.size === 0) return notify("The recording was too short to hold a picture.", "problem");
    download(fileName(type.replace("video/", "")), video);
    await checkLength(video, seconds);
  });
}
