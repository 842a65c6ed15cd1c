// One call of a function on another thread. Progress, the signal and typed errors cross as messages.
import { type ErrorCode, TetsmithError } from '../base/errors.js';
import type { MeshOptions, Progress } from '../options/mesh-options.js';

type Controls = Pick<MeshOptions, 'signal' | 'onProgress'>;

/** `controlled` is the index of the argument whose signal and callback stayed behind, or -1. */
export type Request = { name: string; args: unknown[]; controlled: number; aborted: boolean } | 'abort';
export type Reply = { progress: Progress } | { result: unknown } | { code: ErrorCode; message: string; stack?: string };

/** Functions by name. */
export type Functions = Record<string, (...args: never[]) => unknown>;

/** Calls one of some functions by its name. */
export type Caller<F extends Functions> = <Name extends keyof F & string>(
  name: Name,
  ...args: Parameters<F[Name]>
) => Promise<Awaited<ReturnType<F[Name]>>>;

export interface Thread {
  post(request: Request): void;
  end(): void;
}

/** Starts a thread that answers with `responder`. */
export type Spawn = (onReply: (reply: Reply) => void) => Thread;

const hasControls = (arg: unknown): arg is Controls =>
  typeof arg === 'object' && arg !== null && ('signal' in arg || 'onProgress' in arg);

/** Each call gets a thread of its own, which ends with it and so gives its memory back. */
export function caller<F extends Functions>(spawn: Spawn): Caller<F> {
  return async (name, ...given) => {
    const args: unknown[] = [...given];
    const controlled = args.findLastIndex(hasControls);
    const { signal, onProgress, ...options } = (args[controlled] ?? {}) as Controls;
    if (controlled >= 0) args[controlled] = options;
    let thread: Thread | undefined;
    const abort = (): void => thread?.post('abort');
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise<never>((resolve, reject) => {
        thread = spawn((reply) => {
          try {
            if ('progress' in reply) onProgress?.(reply.progress);
            else if ('result' in reply) resolve(reply.result as never);
            else reject(new TetsmithError(reply.code, reply.message, reply.stack ? { cause: reply.stack } : undefined));
          } catch (error) {
            reject(error);
          }
        });
        send(thread, { name, args, controlled, aborted: signal?.aborted ?? false });
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      thread?.end();
    }
  };
}

function send(thread: Thread, request: Request): void {
  try {
    thread.post(request);
  } catch (cause) {
    const message = 'an argument cannot be copied to another thread: pass arrays and plain values, and no functions';
    throw new TetsmithError('bad-option', message, { cause });
  }
}

/** The other thread's side: returns what is to be done with each request. */
export function responder(
  functions: Functions,
  post: (reply: Reply, transfer: ArrayBuffer[]) => void,
): (request: Request) => Promise<void> {
  const controller = new AbortController();
  return async (request) => {
    if (request === 'abort') return controller.abort();
    const { name, args, controlled } = request;
    if (request.aborted) controller.abort();
    const controls: Controls = { signal: controller.signal, onProgress: (progress) => post({ progress }, []) };
    if (controlled >= 0) Object.assign(args[controlled] as Controls, controls);
    try {
      if (!Object.hasOwn(functions, name))
        throw new TetsmithError('bad-option', `"${name}" is not one of ${Object.keys(functions).join(', ')}`);
      const result = await functions[name](...(args as never[]));
      post({ result }, [...new Set(buffersIn(result))]);
    } catch (error) {
      if (error instanceof TetsmithError) post({ code: error.code, message: error.message }, []);
      else post({ code: 'internal', message: String(error), stack: (error as Error)?.stack }, []);
    }
  };
}

/** The memory behind the typed arrays in a value, which can be handed over without a copy. */
function* buffersIn(value: unknown): Generator<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) yield value.buffer;
  } else if (typeof value === 'object' && value !== null)
    for (const part of Object.values(value)) yield* buffersIn(part);
}
