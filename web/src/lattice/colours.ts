// Every map changes steadily in lightness from empty to full, so none depends on telling hues apart.
// Particles are dark in every theme, so that a phone shows the same picture as the projector.
const maps = {
  light: [0xf6f2e7, 0xb5d3cd, 0x5aa0b2, 0x27678c, 0x122f4e],
  dark: [0xc6d8d8, 0x82b5bd, 0x4289a3, 0x21577d, 0x0f2640],
  grey: [0xffffff, 0x000000],
  viridis: [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  cividis: [0x00224e, 0x434e6c, 0x7d7c78, 0xbcae6c, 0xfee838],
};

function stops(): number[] {
  const { colours, theme } = document.documentElement.dataset;
  const named: Record<string, number[] | undefined> = maps;
  return named[colours ?? ""] ?? named[theme ?? ""] ?? maps.grey;
}

let cached: { stops: number[]; pixels: Uint32Array } | undefined;

/** The chosen colour map as 256 canvas pixels, from empty to full. */
export function palette(): Uint32Array {
  const colours = stops();
  if (cached?.stops === colours) return cached.pixels;
  const bytes = new Uint8ClampedArray(256 * 4).fill(255);
  for (let shade = 0; shade < 256; shade++) {
    const position = (shade / 255) * (colours.length - 1);
    const [from = 0, to = from] = colours.slice(Math.floor(position));
    for (const [channel, shift] of [16, 8, 0].entries()) {
      const [a, b] = [(from >> shift) & 255, (to >> shift) & 255];
      bytes[4 * shade + channel] = a + (b - a) * (position % 1);
    }
  }
  cached = { stops: colours, pixels: new Uint32Array(bytes.buffer) };
  return cached.pixels;
}

/** The chosen map as a CSS background; `binary` shows only its two ends. */
export function gradient(binary = false): string {
  const colours = stops().map((colour) => `#${colour.toString(16).padStart(6, "0")}`);
  return `linear-gradient(to right,${binary ? `${colours[0]} 50%,${colours.at(-1)} 0` : colours})`;
}

/** Calls back whenever the theme or the colour map changes. */
export function onAppearance(listener: () => void): void {
  addEventListener("appearance", listener);
}
