// A drawing, and the picture of its mesh that tetsmith writes.
import { Opening } from '../manual/opening.js';
import { meshedPlate } from '../manual/scenes.js';
import { imageAddress, saveSheet } from '../manual/sheet.js';

await saveSheet('drawings', [
  [imageAddress('svg+xml', Opening.of('drawings').bytes('plate.svg')), 'plate.svg'],
  [meshedPlate(), 'curved triangles in two regions'],
]);
