// Runs Triangle on the points and segments that come as JSON on standard input, and prints its mesh as a last line.
/* global Buffer, require, process */
/* eslint-disable @typescript-eslint/no-require-imports */
const { readFileSync } = require('node:fs');
const { pointlist, segmentlist, switches } = JSON.parse(readFileSync(0, 'utf8'));

// The package caps its heap at 16 MB, which is no limit of Triangle's. The cap is the last of the limits with which the
// module imports its memory, in pages of 64 KB.
const wasmBinary = readFileSync(require.resolve('triangle-wasm/triangle.out.wasm'));
wasmBinary.set([0xff, 0x7f], wasmBinary.indexOf(Buffer.from([2, 1, 0x80, 2, 0x80, 2])) + 4);
const create = require('triangle-wasm/triangle.out.js');
require.cache[require.resolve('triangle-wasm/triangle.out.js')].exports = () =>
  create({ wasmBinary, INITIAL_MEMORY: 2 ** 27 });
const triangle = require('triangle-wasm');

triangle.init().then(() => {
  const output = triangle.makeIO();
  const before = process.cpuUsage();
  triangle.triangulate(switches, triangle.makeIO({ pointlist, segmentlist }), output);
  const seconds = process.cpuUsage(before).user / 1e6;
  const mesh = { points: [...output.pointlist], corners: [...output.trianglelist], seconds };
  process.stdout.write(`\n${JSON.stringify(mesh)}`);
});
