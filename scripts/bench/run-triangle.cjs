// Runs Triangle on the points and segments that come as JSON on standard input, and prints its mesh as a last line.
/* global require, process */
/* eslint-disable @typescript-eslint/no-require-imports */
const { readFileSync } = require('node:fs');
const { pointlist, segmentlist, switches } = JSON.parse(readFileSync(0, 'utf8'));
// Its loader would fetch a path, now that Node has fetch.
delete globalThis.fetch;
const triangle = require('triangle-wasm');

triangle.init(process.argv[2]).then(() => {
  const output = triangle.makeIO();
  const before = process.cpuUsage();
  triangle.triangulate(switches, triangle.makeIO({ pointlist, segmentlist }), output);
  const seconds = process.cpuUsage(before).user / 1e6;
  const mesh = { points: [...output.pointlist], corners: [...output.trianglelist], seconds };
  process.stdout.write(`\n${JSON.stringify(mesh)}`);
});
