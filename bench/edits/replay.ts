/** Replays edits through the real server, and times it. */
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { CallsResult } from '../../server/src/workspace/results.js';
import { LspClient, uriOf } from '../../test/support/lsp-client.js';
import { Random } from '../../test/support/random.js';
import { compileCommandsOf } from '../measure.js';
import { Buffers } from './buffers.js';
import { editAt, sitesOf, type Edit, type Kind, type Site } from './script.js';

export interface ReplayOptions {
  readonly edits: number;
  readonly seed: number;
  /** Compare with a cold start after every so many pairs of edits. */
  readonly verify?: number;
}

/** Times are in milliseconds. */
export interface Replay {
  readonly cold: number;
  readonly warm: number;
  readonly waits: readonly { readonly kind: Kind; readonly time: number }[];
  readonly hovers: readonly number[];
  /** Resident memory after the first ten edits, and after the last, in megabytes. */
  readonly memory: readonly [number, number];
  readonly peak: number;
  readonly comparisons: number;
}

/** As an editor that watches files, so that the server need not. */
const CAPABILITIES = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
/** One pair in so many adds a file and removes it. */
const FILE_PERIOD = 25;
const PROBES = 200;

async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function start(roots: string[], flags: string[], cache: string): Promise<{ client: LspClient; time: number }> {
  const client = new LspClient(flags, { XDG_CACHE_HOME: cache });
  return { client, time: await timed(async () => (await client.initialize(roots, CAPABILITIES)).settled()) };
}

async function timeStart(root: string, flags: string[], cache: string): Promise<number> {
  const { client, time } = await start([root], flags, cache);
  client.stop();
  return time;
}

function megabytesOf({ process: server }: LspClient): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024;
}

/** Only Linux keeps the high-water mark. */
function peakOf(client: LspClient): number {
  const status = `/proc/${client.process.pid}/status`;
  const kilobytes = existsSync(status) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(status, 'utf8'))?.[1];
  return kilobytes ? Number(kilobytes) / 1024 : megabytesOf(client);
}

class Sitting {
  readonly waits: Replay['waits'][number][] = [];
  readonly hovers: number[] = [];
  readonly buffers: Buffers;
  readonly #client: LspClient;
  readonly #root: string;
  readonly #random: Random;

  constructor(client: LspClient, root: string, random: Random) {
    this.#client = client;
    this.#root = root;
    this.#random = random;
    this.buffers = new Buffers(client);
  }

  probeAt({ call: { file, line, column } }: Site): { uri: string; line: number; column: number } {
    return { uri: uriOf(file), line: this.buffers.startOf(file, line - 1) + 1, column };
  }

  /** While the edit is absorbed, it hovers over `elsewhere`. */
  async apply({ kind, file, index, text }: Edit, elsewhere: Site): Promise<void> {
    // Opening a file is no edit. The second wait lets the server finish what it does when idle.
    if (await this.buffers.open(file))
      for (let wait = 0; wait < 2; wait++) await this.#client.settled().then(() => delay(5));
    const last = this.waits.findLast((wait) => wait.kind === kind)?.time ?? 0;
    let isUpdating = true;
    const settling = timed(() => this.buffers.replace(file, index, text).then(() => this.#client.settled()));
    void settling.then(() => (isUpdating = false));
    await Promise.race([settling, delay((last * this.#random.below(100)) / 100)]);
    const { uri, line, column } = this.probeAt(elsewhere);
    if (isUpdating) this.hovers.push(await timed(() => this.#client.hover(uri, line, column)));
    this.waits.push({ kind, time: await settling });
  }

  async setFiles(commands: readonly object[]): Promise<void> {
    writeFileSync(join(this.#root, 'compile_commands.json'), JSON.stringify(commands));
    this.waits.push({ kind: 'file', time: await timed(() => this.#client.settled()) });
  }

  async compareWithColdStart(sites: readonly Site[]): Promise<void> {
    const probes = sites.map((site) => this.probeAt(site));
    // An argument is more often a pointer than a callee is.
    probes.push(
      ...sites.map((site) => {
        const text = this.buffers.original(site.file)[site.call.line - 1];
        return { ...this.probeAt(site), column: text.indexOf('(', site.call.column) + 2 };
      }),
    );
    const cold = new LspClient(['--no-cache']);
    try {
      await this.buffers.copyTo(await cold.initialize([this.#root], CAPABILITIES));
      deepStrictEqual(await this.#client.answers(probes), await cold.answers(probes));
    } finally {
      cold.stop();
    }
  }
}

async function replayIn(root: string, cache: string, { edits, seed, verify }: ReplayOptions): Promise<Replay> {
  const commands = compileCommandsOf(root);
  const cold = await timeStart(root, ['--no-cache'], cache);
  const { client } = await start([root], [], cache);
  try {
    const warm = await timeStart(root, [], cache);
    const random = new Random(seed);
    const sitting = new Sitting(client, root, random);
    const { calls } = await client.connection.sendRequest<CallsResult>('whither/calls', {});
    const sites = sitesOf(calls, sitting.buffers);
    const added = { directory: root, file: join(root, 'probe.c'), arguments: ['cc'] };
    writeFileSync(added.file, 'static int probe;\nint *probe_in_file = &probe;\n');

    let early = 0;
    let comparisons = 0;
    for (let turn = 0; sitting.waits.length < edits; turn++) {
      const edit = editAt(random.pick(sites), turn, random, sitting.buffers, existsSync);
      const undo = { ...edit, text: sitting.buffers.line(edit.file, edit.index) };
      const compares = verify !== undefined && turn % verify === 0;
      for (const step of [edit, undo]) {
        await sitting.apply(step, random.pick(sites));
        // Half-typed code keeps its last good constraints, which a cold start has never seen.
        if (!compares || step !== (edit.kind === 'broken' || turn % 4 === 2 ? undo : edit)) continue;
        await sitting.compareWithColdStart([edit.site, ...Array.from({ length: PROBES }, () => random.pick(sites))]);
        comparisons++;
      }
      if (turn % FILE_PERIOD === FILE_PERIOD - 1)
        for (const files of [[...commands, added], commands]) await sitting.setFiles(files);
      if (sitting.waits.length === 10) early = megabytesOf(client);
    }
    return {
      cold,
      warm,
      waits: sitting.waits,
      hovers: sitting.hovers,
      memory: [early, megabytesOf(client)],
      peak: peakOf(client),
      comparisons,
    };
  } finally {
    client.stop();
  }
}

/** The program's own folder stays as it is: edits are unsaved, and its compile commands are copied. */
export async function replay(program: string, options: ReplayOptions): Promise<Replay> {
  const [root, cache] = ['root', 'cache'].map((name) => mkdtempSync(join(tmpdir(), `whither-edits-${name}-`)));
  try {
    writeFileSync(join(root, 'compile_commands.json'), JSON.stringify(compileCommandsOf(program)));
    return await replayIn(root, cache, options);
  } finally {
    for (const folder of [root, cache]) rmSync(folder, { recursive: true, force: true });
  }
}
