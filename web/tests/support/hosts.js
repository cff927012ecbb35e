/** The two ways that the page is hosted, each on a free loopback port. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFile, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pageDir, program } from './paths.js';

export async function startServer() {
  const data = mkdtempSync(join(tmpdir(), 'pathloom-page-'));
  const token = 'token-of-the-page-tests';

  const child = spawn(program, ['serve', '--port', '0', '--data', data, '--token', token, '--web', pageDir], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const found = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
      if (found) resolve(found[0]);
    });
    child.on('error', reject).on('exit', () => reject(new Error(`pathloom serve ended early:\n${log}`)));
  });
  return {
    url,
    token,
    signInUrl: `${url}?token=${token}`,
    async api(path, method = 'GET', body = /** @type {object | undefined} */ (undefined)) {
      const response = await fetch(`${url}api/${path}`, {
        method,
        headers: { Authorization: `Bearer ${token}` },
        body: JSON.stringify(body),
      });
      return response.status === 204 ? null : response.json();
    },
    async stop() {
      if (child.exitCode === null && child.kill()) await once(child, 'exit');
      rmSync(data, { recursive: true, force: true });
    },
  };
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** As plain as a host gets: under a sub-path, with no media type for WebAssembly and no policy of its own. */
export async function startStaticHost() {
  const base = '/some/folder/';
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const file = join(pageDir, pathname.slice(base.length) || 'index.html');
    readFile(file, (error, bytes) => {
      if (error || !pathname.startsWith(base)) return response.writeHead(404).end('Not found');
      response
        .writeHead(200, { 'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream' })
        .end(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
