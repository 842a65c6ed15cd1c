import { meshImage, repair, tetrahedralize } from '../index.js';

/** The long calls, which are those worth a thread. */
export const operations = { tetrahedralize, repair, meshImage };
