/** The entry point of the analysis thread and of its helpers. */
import { parentPort, workerData } from 'node:worker_threads';
import { runHelper, type HelperTask } from '../compile/helper.js';
import { LANGUAGES } from '../languages.js';
import { serveAnalysis } from './serve.js';

const task: HelperTask | undefined = workerData;
const registered = LANGUAGES.find(({ language }) => language.id === task?.languageId);

if (parentPort && task && registered) runHelper(task, registered.language.createCompiler(), parentPort);
else if (parentPort) serveAnalysis(parentPort, LANGUAGES);
