import { type Functions, type Reply, type Thread, responder } from './protocol.js';

export function webThread(worker: Worker, onReply: (reply: Reply) => void): Thread {
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) =>
    onReply({ code: 'internal', message: event.message || 'the worker could not be started' });
  worker.onmessageerror = () => onReply({ code: 'too-large', message: 'the result is too large for this browser' });
  return { post: (request) => worker.postMessage(request), end: () => worker.terminate() };
}

/** To be called inside a Web Worker. */
export function serveInWebWorker(functions: Functions): void {
  const respond = responder(functions, (reply, transfer) => self.postMessage(reply, { transfer }));
  self.onmessage = (event) => respond(event.data);
}
