import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Client } from './client.js';

let kinds;

/** A proxy that answers with the status in the path, and a server behind it that echoes. */
const proxy = createServer(async (request, response) => {
  const [body, status] = [await text(request), Number(request.url.slice(1))];
  if (request.url === '/v1/kinds') return response.writeHead(kinds[0], kinds[2]).end(kinds[1]);
  if (!status) return response.end(JSON.stringify([request.method, body]));
  response.writeHead(status, { Location: '/echo', 'Content-Type': 'text/html' }).end('<html>');
});

let client;
beforeAll(async () => {
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  client = new Client(`http://127.0.0.1:${proxy.address().port}`);
});
afterAll(() => {
  proxy.close();
  proxy.closeAllConnections();
});

test('a redirect is followed only where the request stays the same', async () => {
  expect(await client.get('/301')).toEqual(['GET', '']);
  expect(await client.post('/308', 'spec')).toEqual(['POST', 'spec']);
  await expect(client.post('/301', 'spec')).rejects.toThrow(
    'redirects to /echo. Set PHASEGRID_URL',
  );
  await expect(client.fetch('/308', { redirect: 'error' })).rejects.toThrow('Set PHASEGRID_URL');
});

test("a proxy's own pages are named as such", async () => {
  await expect(client.get('/200')).rejects.toThrow('is a web page');
  await expect(client.post('/413', 'data')).rejects.toThrow('client_max_body_size');
});

test.each([
  [200, '{"items":[]}'],
  [200, 'ok'],
  [404, '{"detail":"Not Found"}'],
  [401, '{"message":"login"}'],
  [404, '{"detail":"Cannot GET /v1/v1/kinds"}', { 'Phasegrid-Data': 'x' }],
])('a server that answers %d and %s is not taken for Phasegrid', async (...answer) => {
  kinds = answer;
  await expect(client.requirePhasegrid()).rejects.toThrow('Check that PHASEGRID_URL');
});

test.each([
  [200, '{"items":[{"name":"recovery"}]}'],
  [401, '{"detail":"This server needs its token. Set PHASEGRID_TOKEN."}'],
  [502, 'Bad Gateway'],
])('one that answers %d and %s may be, even without its header', async (...answer) => {
  kinds = answer;
  await expect(client.requirePhasegrid()).resolves.toBeUndefined();
});

test('https to a plain port says what to use', async () => {
  await expect(new Client(client.url.replace('http', 'https')).get('/')).rejects.toThrow(
    'use http://',
  );
});
