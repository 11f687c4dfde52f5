/** Runs a Redis server on a socket in a scratch folder, with no network port, and uses most of its commands. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Subject } from './subject.js';

const SETTINGS = ['port 0', 'unixsocket socket', 'appendonly yes', 'enable-debug-command yes', 'io-threads 2'];

/** Commands that reach other servers, load code, or end or take over the server or the connection. */
const LEFT_OUT = /^(?:replicaof|slaveof|migrate|failover|cluster|module|shutdown|debug|p?sync|client\|(?:pause|kill))/;

/** Sends commands on a connection of their own, and gives the replies that come before it ends or falls silent. */
async function ask(socketPath: string, commands: readonly string[], patience = 20_000): Promise<string> {
  const socket = connect(socketPath);
  let replies = '';
  socket.on('data', (data) => (replies += data));
  socket.setTimeout(patience, () => socket.destroy());
  socket.write([...commands, 'quit', ''].join('\r\n'));
  await once(socket, 'close');
  return replies;
}

async function useEveryCommand(socketPath: string): Promise<void> {
  const names = (await ask(socketPath, ['command list'])).split('\r\n').filter((line) => /^[a-z]/.test(line));
  for (const name of names.filter((name) => !LEFT_OUT.test(name))) {
    const arity = Math.abs(Number(/^:(-?\d+)/m.exec(await ask(socketPath, [`command info ${name}`]))?.[1]));
    const words = name.split('|');
    while (words.length < arity) words.push('1');
    await ask(socketPath, [`command getkeys ${words.join(' ')}`, words.join(' ')], 200);
  }
}

/** Sets each setting to the value that it has. */
async function useEverySetting(socketPath: string): Promise<void> {
  const words = (await ask(socketPath, ['config get *'])).split('\r\n').filter((_, index) => index % 2 === 0);
  for (let index = 1; index + 1 < words.length; index += 2) {
    if (LEFT_OUT.test(words[index])) continue;
    await ask(socketPath, [`config set ${words[index]} ${JSON.stringify(words[index + 1])}`]);
  }
}

async function withServer({ program, cwd, env }: Subject, use: (socketPath: string) => Promise<void>): Promise<void> {
  const socketPath = join(cwd, 'socket');
  const server = spawn(program, ['redis.conf'], { cwd, env, stdio: 'ignore' });
  const ended = once(server, 'exit');
  try {
    for (let tries = 0; tries < 300 && !existsSync(socketPath); tries++) await sleep(100);
    await use(socketPath);
  } finally {
    server.kill();
    await ended;
  }
}

export async function runRedis(subject: Subject): Promise<void> {
  writeFileSync(join(subject.cwd, 'redis.conf'), `${SETTINGS.join('\n')}\n`);
  const sessions = readFileSync(new URL('redis-workload.txt', import.meta.url), 'utf8').split('\n\n');
  await withServer(subject, async (socketPath) => {
    await useEveryCommand(socketPath);
    await useEverySetting(socketPath);
    for (const session of sessions) await ask(socketPath, session.split('\n'), 5000);
  });
  // A second start loads what the first has saved.
  await withServer(subject, async (socketPath) => void (await ask(socketPath, ['debug sleep 1', 'flushall async'])));
}
