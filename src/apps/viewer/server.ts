import { once } from 'node:events';
import { type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { TetsmithError } from '../../base/errors.js';

const LOOPBACK = '127.0.0.1';
/** Another site can point a name of its own at this machine, and could then read the model; so names are checked. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Serves one page from memory, to this machine alone. No request ever leads to the disk. Port 0 takes a free one. */
export async function servePage(page: Uint8Array, port: number): Promise<{ url: string; server: Server }> {
  const server = createServer(({ method, url = '', headers }, response) => {
    const answer = (status: number, type: string, body: Uint8Array | string): void => {
      response.writeHead(status, {
        'Content-Type': `${type}; charset=utf-8`,
        'Content-Length': Buffer.byteLength(body),
        'Cache-Control': 'no-store',
        'X-Content-Type-Options': 'nosniff',
        'Cross-Origin-Resource-Policy': 'same-origin',
        Allow: 'GET, HEAD',
      });
      response.end(body);
    };
    if (!LOCAL_HOST.test(headers.host ?? '')) answer(403, 'text/plain', 'Open this page as localhost or 127.0.0.1.\n');
    else if (method !== 'GET' && method !== 'HEAD') answer(405, 'text/plain', 'This page can only be read.\n');
    else if (url.split('?')[0] !== '/') answer(404, 'text/plain', 'There is only one page here, at /.\n');
    else answer(200, 'text/html', page);
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new TetsmithError('bad-option', `port ${port} ${cause}; choose another, or leave --port out for a free one`);
  }
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
}
