/** Red, green and blue, from 0 to 255. */
export type Colour = readonly [number, number, number];

export const COLOURS = {
  surface: [208, 218, 232],
  untagged: [214, 218, 224],
  outline: [72, 84, 104],
  open: [226, 44, 60],
  nonManifold: [142, 58, 214],
  flipped: [250, 176, 48],
  crossed: [168, 84, 40],
  wall: [40, 170, 150],
  gap: [56, 110, 232],
  warning: [226, 140, 0],
  overlay: [150, 118, 200],
  chosen: [255, 96, 170],
  chosenEdges: [196, 0, 100],
} as const satisfies Record<string, Colour>;

/** From red through sand to blue, which stay apart for the colour-blind too. */
const ANGLE_STOPS: [degrees: number, colour: Colour][] = [
  [0, [176, 16, 40]],
  [10, [226, 68, 52]],
  [20, [250, 160, 84]],
  [30, [250, 226, 160]],
  [40, [178, 218, 230]],
  [52, [104, 170, 218]],
  [71, [48, 104, 186]],
];

const BY_DEGREE = Array.from({ length: 71 }, (_, degrees): Colour => {
  const next = ANGLE_STOPS.findIndex(([stop]) => stop > degrees);
  const [[from, low], [to, high]] = ANGLE_STOPS.slice(next - 1);
  const mix = (k: number): number => Math.round(low[k] + ((high[k] - low[k]) * (degrees - from)) / (to - from));
  return [mix(0), mix(1), mix(2)];
});

/** The colour of an element with this smallest dihedral angle. */
export function angleColour(degrees: number): Colour {
  return BY_DEGREE[Math.min(Math.floor(degrees), BY_DEGREE.length - 1)];
}

const LABEL_COLOURS: Colour[] = [
  [104, 170, 218],
  [246, 166, 84],
  [112, 196, 144],
  [230, 112, 116],
  [170, 140, 220],
  [236, 214, 104],
  [84, 196, 200],
  [236, 156, 200],
  [176, 142, 112],
  [170, 204, 96],
  [108, 124, 200],
];

export function labelColour(id: number): Colour {
  return LABEL_COLOURS[id % LABEL_COLOURS.length];
}
