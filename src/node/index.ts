// `tetsmith/node`: what needs a file system.
export { readModelFile, writeSurfaceFile, writeTrianglesFile, writeVolumeFile } from './files.js';
export { readImageFile } from './read-any-file.js';
