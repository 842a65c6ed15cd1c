import { parentPort } from 'node:worker_threads';
import { operations } from '../worker/operations.js';
import { responder } from '../worker/protocol.js';

parentPort!.on(
  'message',
  responder(operations, (reply, transfer) => parentPort!.postMessage(reply, transfer)),
);
