import { setFlagsFromString } from 'node:v8';

/** The last V8 that these flags were tried on. A later one would print a complaint about a flag that it has dropped. */
const LAST_KNOWN_V8 = 13;

/**
 * A run of a few seconds spends a third of its time waiting for optimised code. With less inlining that comes sooner,
 * and is nearly as fast. The flags hold for the whole process, so only the command may set them, not the library.
 */
export function tuneCompiler(): void {
  if (parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  setFlagsFromString('--no-turbo-loop-peeling');
  // The young generation reaches its full size at once, which saves a third of the collections.
  setFlagsFromString('--semi-space-growth-factor=16');
}
