/** The entry point of the analysis thread and of its helpers. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { runHelper, type HelperTask } from '../compile/helper.js';
import { LANGUAGES } from '../languages.js';
import { messageOf } from '../wording.js';
import { Workspace } from '../workspace.js';
import type { Reply, Request } from './messages.js';
import { startThread } from './start-thread.js';

function serveAnalysis(port: MessagePort): void {
  const post = (reply: Reply): void => port.postMessage(reply);
  const workspace = new Workspace(
    {
      progress: (progress) => post({ kind: 'progress', progress }),
      settled: (summary) => post({ kind: 'settled', summary }),
    },
    startThread,
  );
  port.on('message', ({ method, args, id }: Request) => {
    const result: unknown = Reflect.apply(workspace[method], workspace, args);
    if (id === undefined) return;
    Promise.resolve(result).then(
      (value) => post({ kind: 'answer', id, value }),
      (error) => post({ kind: 'failure', id, message: messageOf(error) }),
    );
  });
}

function serveHelper(task: HelperTask, port: MessagePort): void {
  const registered = LANGUAGES.find(({ language }) => language.id === task.languageId);
  if (registered) runHelper(task, registered.language.createCompiler(), port);
}

if (parentPort && workerData) serveHelper(workerData as HelperTask, parentPort);
else if (parentPort) serveAnalysis(parentPort);
