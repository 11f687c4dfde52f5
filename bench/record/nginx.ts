/** Runs nginx on a loopback port, asks for each location of nginx.conf in several ways, reloads it and lets it quit. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Subject } from './subject.js';

const LOOPBACK = '127.0.0.1';

const FILES = {
  'site/index.html': '<p>An index page, long enough to be worth compressing.</p>\n',
  'site/large.txt': 'A line of text.\n'.repeat(8000),
  'site/list/inner/file.txt': 'text\n',
  'site/page.shtml': `<!--# set var="a" value="$uri" --><!--# echo var="a" --><!--# config timefmt="%Y" -->
    <!--# if expr="$a = /page/" --><!--# echo var="date_local" --><!--# else -->no<!--# endif -->
    <!--# block name="stub" -->none<!--# endblock --><!--# include virtual="/missing" stub="stub" -->
    <!--# include file="index.html" --><!--# include virtual="/proxy/index.html" set="b" -->
    <!--# include virtual="/proxy/large.txt" wait="yes" -->`,
  users: 'user:{PLAIN}word\n',
};

const PATHS = `/ /large.txt /missing /list /list/ /json/ /sent/large.txt /slow/large.txt /recoded/index.html /page.shtml
  /gif /try/x?a=large.txt /denied /private/ /limited/ /mirrored/ /old/index.html /old/x?a=moved /old/x?a=found /proxy/
  /proxy/large.txt /proxy/list /proxy/page.shtml /proxy/accelerated /stream/large.txt /cached/large.txt /least/missing
  /any/large.txt /computed /fastcgi /scgi /uwsgi /memcached`.split(/\s+/);

const HEADERS = [
  [],
  ['Accept-Encoding: gzip', 'User-Agent: recorder', 'Cookie: a=1', 'Referer: http://localhost/'],
  ['Range: bytes=0-9', `Authorization: Basic ${btoa('user:word')}`],
  ['Range: bytes=0-4,10-14', 'If-None-Match: "none"', 'If-Modified-Since: Sat, 01 Jan 2000 00:00:00 GMT'],
];

function request(method: string, path: string, headers: readonly string[] = [], body = ''): string {
  return [`${method} ${path} HTTP/1.1`, 'Host: localhost', ...headers, '', body].join('\r\n');
}

/** Sends the pieces a moment apart on a connection of their own, and reads until it ends or falls silent. */
async function send(port: number, ...pieces: string[]): Promise<void> {
  const socket = connect(port, LOOPBACK).resume();
  const closed = new Promise((resolve) => socket.on('close', resolve));
  // The server may close a connection whose request it has refused.
  socket.on('error', () => socket.destroy());
  socket.setTimeout(1500, () => socket.destroy());
  for (const piece of pieces) {
    socket.write(piece);
    await sleep(20);
  }
  await closed;
}

async function browse(port: number): Promise<void> {
  const last = request('HEAD', '/', ['Connection: close']);
  const body = 'x'.repeat(5000);
  for (const path of PATHS) {
    await Promise.all(HEADERS.map((headers) => send(port, request('GET', path, headers), last)));
    await send(port, request('POST', path, [`Content-Length: ${body.length}`, 'Expect: 100-continue']), body, last);
    await send(port, request('POST', path, ['Transfer-Encoding: chunked'], '1\r\nx\r\n'), '0\r\n\r\n', last);
  }
  await send(port, 'GET / HT', 'TP/1.0\r\nHost: a.te', 'st\r\n\r\n');
  await send(port, request('GET', '/') + last);
  await send(port, request('GET', '/', ['X-Refuse: yes']));
  await send(port, request('POST', '/proxy/', ['Content-Length: 1000000']));
  await send(port, 'not a request\r\n');
  await send(port, 'GET /unfinished');
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function layOut(folder: string, port: number): void {
  const configuration = readFileSync(new URL('nginx.conf', import.meta.url), 'utf8')
    .replaceAll('@PORT@', String(port))
    .replaceAll('@USER@', userInfo().username);
  for (const [name, text] of Object.entries({ ...FILES, 'nginx.conf': configuration, 'logs/error.log': '' })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

export async function runNginx({ program, cwd, env }: Subject): Promise<void> {
  const port = await freePort();
  layOut(cwd, port);
  const server = spawn(program, ['-p', cwd, '-c', 'nginx.conf'], { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    for (let tries = 0; !existsSync(join(cwd, 'logs/nginx.pid')); tries++) {
      if (tries === 300 || server.exitCode !== null) throw new Error('nginx did not start.');
      await sleep(100);
    }
    await browse(port);
    // The first reopens the logs, and the second reloads the configuration.
    for (const signal of ['SIGUSR1', 'SIGHUP'] as const) {
      server.kill(signal);
      await sleep(1000);
    }
    await browse(port);
  } finally {
    server.kill('SIGQUIT');
    await ended;
  }
}
