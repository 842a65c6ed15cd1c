// A lever whose faces are coloured by their tags.
import { BLUE, GREEN, GREY, RED, swatch, triangleFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type Colour, paint } from '../manual/paint.js';
import { LEVER_VIEW } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const { positions, boundary, tags } = await Opening.of('tags').mesh('lever.msh');
const COLOURS: Record<string, Colour> = { pivot: RED, load: GREEN, top: BLUE };
const faces = triangleFaces(positions, boundary, (face) => COLOURS[tags.names[tags.ids[face]]] ?? GREY);
const legend = Object.entries(COLOURS).map(([name, colour]) => `${swatch(colour)} ${name}`);
await saveSheet('tags', [[paint(faces, LEVER_VIEW), legend.join('&emsp;')]], 600);
