// The strip of the README, from the pictures of four pages.
import { FINS_VIEW, brokenMug, layeredPipe, meshedFins, meshedMug, meshedPlate } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

await saveSheet(
  'overview',
  [
    [await brokenMug(), 'a broken STL'],
    [await meshedMug(), 'its mesh, cut open'],
    [await meshedFins({ ...FINS_VIEW, aspect: 0.85 }), 'thin walls'],
    [meshedPlate(), 'a drawing'],
    [await layeredPipe({ toward: [0.6, -1, 0.9], aspect: 0.85, line: 2 }), 'boundary layers'],
  ],
  1400,
);
