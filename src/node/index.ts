// `tetsmith/node`: what needs a file system.
export { readModelFile, writeSurfaceFile, writeVolumeFile } from './files.js';
export { readImageFile } from './read-any-file.js';
