import { totalmem } from 'node:os';
import { join } from 'node:path';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import type { HelperTask } from '../compile/helper.js';
import type { AssistantTask } from './crew.js';

export type ThreadTask = HelperTask | AssistantTask;

const MEGABYTE = 2 ** 20;

/** Half of the machine's memory, within reason, unless the user gives a figure. */
function heapMegabytes(): number {
  const given = Number(process.env.WHITHER_MEMORY_MB);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;
  return given > 0 ? given : Math.max(1024, Math.min(8192, Math.floor(memory / 2)));
}

function resourceLimits(): ResourceLimits {
  return {
    // Most tokens and syntax trees die with their file. In a large nursery they are never copied.
    maxYoungGenerationSizeMb: 96,
    maxOldGenerationSizeMb: heapMegabytes(),
    stackSizeMb: 16,
  };
}

/** Starts the analysis or, given a task, one of its helpers. The build puts their script beside every bundle. */
export function startThread(task?: ThreadTask): Worker {
  const transferList = task && 'port' in task ? [task.port] : [];
  return new Worker(join(__dirname, 'analysis.cjs'), {
    workerData: task,
    transferList,
    resourceLimits: resourceLimits(),
  });
}
