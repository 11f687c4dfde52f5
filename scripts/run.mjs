// Runs an npm script: SCRIPT [NAME] [ARGUMENT…]. The arguments go to its last step. It needs no installed package.
import { spawnSync } from 'node:child_process';
import { ROOT } from './project.mjs';
import { TASKS } from './tasks.mjs';

const [script, ...args] = process.argv.slice(2);
const { plain, named = {}, takesFilters } = TASKS[script];
const isNamed = Object.hasOwn(named, args[0]);

if (!isNamed && !(plain && (args.length === 0 || takesFilters))) {
  const problem = args.length === 0 ? 'needs a name' : `does not know ${JSON.stringify(args[0])}`;
  const names = Object.keys(named).join(', ');
  console.error(`npm run ${script} ${problem}. ${names ? `The names are: ${names}.` : 'It takes no arguments.'}`);
  process.exit(2);
}

const steps = [['scripts/install.mjs'], ...(isNamed ? named[args.shift()] : plain)];
for (const step of steps.with(-1, [...steps.at(-1), ...args])) {
  const { status } = spawnSync(process.execPath, step, { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
