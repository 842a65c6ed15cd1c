import { once } from 'node:events';
import { type RequestOptions, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { servePage } from '../../../src/apps/viewer/server.js';

const { url, server } = await servePage(Buffer.from('the page'), 0);
afterAll(() => void server.close());

async function ask(options: RequestOptions): Promise<[status: number, body: string]> {
  const [response] = await once(request(url, options).end(), 'response');
  return [response.statusCode, await text(response)];
}

test('serves the page, on loopback', async () => {
  expect(await ask({})).toEqual([200, 'the page']);
  expect((server.address() as AddressInfo).address).toBe('127.0.0.1');
});

test.each([
  [404, { path: '/package.json' }],
  [404, { path: '/../package.json' }],
  [405, { method: 'POST' }],
  [403, { headers: { host: 'localhost.example' } }],
])('answers %i to %j', async (expected, options) => {
  const [status, body] = await ask(options);
  expect(status).toBe(expected);
  expect(body).not.toContain('the page');
});

test('says when the port is taken', async () => {
  const { port } = server.address() as AddressInfo;
  await expect(servePage(Buffer.from(''), port)).rejects.toThrow(`port ${port} is in use`);
});
