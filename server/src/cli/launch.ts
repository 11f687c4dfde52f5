/** The command's entry. The analysis thread takes longer to start than the rest takes to load, so it is begun first. */
import { createRequire } from 'node:module';
import { startThread } from '../workspace/thread/start-thread.js';
import type { run } from './main.js';

const ANALYSING = ['check', 'calls', 'points-to', 'raises', 'values', 'why', 'doctor'];

const thread = ANALYSING.includes(process.argv[2]) ? startThread() : undefined;
const command: { run: typeof run } = createRequire(__filename)('./command.cjs');
command.run(thread);
