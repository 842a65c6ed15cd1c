#!/usr/bin/env node
import { statSync } from 'node:fs';

const changed = (file) => statSync(new URL(file, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// The joined files start faster, but are out of date if the compiler has run alone since, as under `tsc --watch`.
const JOINED = '../dist/command/main.js';
const { main } = await import(
  changed(JOINED) >= changed('../dist/.tsbuildinfo') ? JOINED : '../dist/src/apps/cli/main.js'
);

process.exitCode = await main(process.argv.slice(2));
