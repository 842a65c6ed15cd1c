// Runs the large joined files of the command from V8's bytecode, where the build has left some. That saves parsing them
// and compiling each function at its first call. scripts/build/join.js makes the files.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const scripts = new Map<string, Script>();

/** V8 refuses bytecode of another version or made under other flags, but does not notice another kind of processor. */
function cacheOf(path: string): string {
  return `${path}.${process.version}-${process.platform}-${process.arch}.cache`;
}

/** The value of a script. Without a cache, or with one that V8 refuses, it is compiled as usual. */
export function runScript(url: URL): unknown {
  const filename = fileURLToPath(url);
  const cachedData = existsSync(cacheOf(filename)) ? readFileSync(cacheOf(filename)) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  scripts.set(filename, script);
  return script.runInThisContext();
}

/** For the build: stores what has been compiled of each script that has no cache yet. */
export function saveCaches(): void {
  for (const [path, script] of scripts)
    if (!existsSync(cacheOf(path))) writeFileSync(cacheOf(path), script.createCachedData());
}
