// `npm run pictures -- NAME...` makes docs/images/NAME.jpg by running scripts/pictures/NAME.ts; without a name, all.
import { readdirSync } from 'node:fs';
import { ROOT } from './examples.js';
import { closeBrowser } from './sheet.js';

const all = readdirSync(`${ROOT}scripts/pictures`).map((file) => file.replace(/\.ts$/, ''));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown !== undefined) {
  console.error(`there is no picture "${unknown}"; there are ${all.join(', ')}`);
  process.exit(2);
}
try {
  for (const name of asked.length > 0 ? asked : all) {
    await import(`../pictures/${name}.js`);
    console.log(`docs/images/${name}.jpg`);
  }
} finally {
  await closeBrowser();
}
