import { totalmem } from 'node:os';
import { join } from 'node:path';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import type { HelperTask } from '../compile/helper.js';

const MEGABYTE = 2 ** 20;

function resourceLimits(): ResourceLimits {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;
  return {
    // Most tokens and syntax trees die with their file. In a roomy nursery they are never copied.
    maxYoungGenerationSizeMb: 96,
    maxOldGenerationSizeMb: Math.max(1024, Math.min(8192, Math.floor(memory / 2))),
    stackSizeMb: 16,
  };
}

/** Starts the analysis or, given a task, one of its helpers. The build puts their script beside every bundle. */
export function startThread(task?: HelperTask): Worker {
  return new Worker(join(__dirname, 'analysis.cjs'), { workerData: task, resourceLimits: resourceLimits() });
}
