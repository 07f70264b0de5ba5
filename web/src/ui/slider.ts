/** Fills a slider's track up to its thumb, or up to `share` of its length. */
export function paintSlider(slider: HTMLInputElement, share = shareOf(slider)): void {
  slider.style.setProperty("--filled", `${100 * share}%`);
}

/** How far along its range a slider stands, from 0 to 1. */
export function shareOf({ min, max, value }: HTMLInputElement): number {
  return (Number(value) - Number(min)) / (Number(max) - Number(min));
}
