import { BoxGeometry } from 'three';
import { expect, test } from 'vitest';
import { TetsmithError, tetrahedralize } from '../../src/index.js';
import { fromGeometry } from '../../src/three.js';
import { operations } from '../../src/worker/operations.js';
import { caller, responder } from '../../src/worker/protocol.js';

// A channel copies and transfers as a thread's port does. Real threads are tested on the installed package.
let open = 0;
const call = caller<typeof operations>((onReply) => {
  const { port1: near, port2: far } = new MessageChannel();
  const respond = responder(operations, (reply, transfer) => far.postMessage(reply, transfer));
  far.onmessage = (event) => respond(event.data);
  near.onmessage = (event) => onReply(event.data);
  open++;
  return { post: (request) => near.postMessage(request), end: () => (open--, near.close()) };
});
const box = fromGeometry(new BoxGeometry());

test('gives the mesh of a direct call, with progress, and leaves the input with the caller', async () => {
  const fractions: number[] = [];
  const mesh = await call('tetrahedralize', box, { edgeLength: '30%', onProgress: (p) => fractions.push(p.fraction) });
  const direct = await tetrahedralize(box, { edgeLength: '30%' });
  expect(mesh.positions).toEqual(direct.positions);
  expect(mesh.tetrahedra).toEqual(direct.tetrahedra);
  expect(fractions.at(-1)).toBe(1);
  expect(open).toBe(0);
});

test.each([
  ['bad-option', () => call('tetrahedralize', box, { epsilon: -1 })],
  ['bad-option', () => call('constructor' as 'tetrahedralize', box)],
  ['bad-option', () => call('tetrahedralize', box, { edgeLength: (() => 1) as never })],
  ['stopped', () => call('tetrahedralize', box, { signal: AbortSignal.abort() })],
])('fails with a typed error (%s), and ends its thread', async (code, run) => {
  const error = await run().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TetsmithError);
  expect(error.code).toBe(code);
  expect(open).toBe(0);
});

test('a signal that comes during the call stops it', async () => {
  const controller = new AbortController();
  const options = { edgeLength: 0.03, signal: controller.signal, onProgress: () => controller.abort() };
  const outcome = await call('tetrahedralize', box, options).then(
    (mesh) => mesh.report.warnings[0]?.code,
    (error) => error.code,
  );
  expect(outcome).toMatch(/^stopped/);
});
