// Fingers on sliders. Left to itself, Chromium moves a slider as soon as a finger lands on its track, even
// to scroll, and iOS moves one only from its thumb, which the q slider draws elsewhere.

import { clamp } from "./numbers";

/** How far a finger moves, in pixels, before its direction counts. */
const slop = 8;

interface Gesture {
  slider: HTMLInputElement;
  start: { x: number; y: number };
  kind: "tap" | "drag" | "scroll";
  /** The slider's value, apart from what the browser does to it. */
  value: string;
}

function moveTo(gesture: Gesture, x: number): void {
  const { slider } = gesture;
  const { left, width } = slider.getBoundingClientRect();
  const thumb = Number.parseFloat(getComputedStyle(slider).getPropertyValue("--thumb"));
  const share = clamp((x - left - thumb / 2) / (width - thumb), 0, 1);
  slider.value = String(Number(slider.min) + share * (Number(slider.max) - Number(slider.min)));
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  gesture.value = slider.value;
}

/** Makes every slider follow a tap or a sideways drag, and ignore a scroll that starts on it. */
export function handleSliderTouches(): void {
  const gestures = new Map<number, Gesture>();
  const onTouch = (
    type: "touchstart" | "touchmove" | "touchend" | "touchcancel",
    handle: (touch: Touch, event: TouchEvent) => void,
  ) => {
    const listener = (event: TouchEvent) => {
      for (const touch of Array.from(event.changedTouches)) handle(touch, event);
    };
    addEventListener(type, listener, { capture: true, passive: type !== "touchend" });
  };

  onTouch("touchstart", ({ identifier, target: slider, clientX: x, clientY: y }) => {
    if (!(slider instanceof HTMLInputElement) || !slider.matches("[type=range]:enabled")) return;
    gestures.set(identifier, { slider, start: { x, y }, kind: "tap", value: slider.value });
  });
  onTouch("touchmove", ({ identifier, clientX, clientY }) => {
    const gesture = gestures.get(identifier);
    if (!gesture) return;
    const [across, down] = [Math.abs(clientX - gesture.start.x), Math.abs(clientY - gesture.start.y)];
    if (gesture.kind === "tap" && Math.max(across, down) > slop)
      gesture.kind = across > down ? "drag" : "scroll";
    if (gesture.kind === "drag") moveTo(gesture, clientX);
  });
  const finish = ({ identifier, clientX }: Touch, event: TouchEvent) => {
    const gesture = gestures.get(identifier);
    if (!gesture) return;
    // The browser's own last input follows this event.
    setTimeout(() => gestures.get(identifier) === gesture && gestures.delete(identifier));
    // A touch that only stops the page from gliding cannot be cancelled.
    const tapped = gesture.kind === "tap" && event.type === "touchend" && event.cancelable;
    if (tapped) {
      event.preventDefault(); // or a click would follow
      moveTo(gesture, clientX);
    }
    if (tapped || gesture.kind === "drag")
      gesture.slider.dispatchEvent(new Event("change", { bubbles: true }));
  };
  onTouch("touchend", finish);
  onTouch("touchcancel", finish);

  const undoBrowserMove = (event: Event) => {
    const gesture = [...gestures.values()].find(({ slider }) => slider === event.target);
    if (!gesture || !event.isTrusted) return;
    event.stopImmediatePropagation();
    gesture.slider.value = gesture.value;
  };
  for (const type of ["input", "change"]) addEventListener(type, undoBrowserMove, true);
}
