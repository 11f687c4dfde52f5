// The last step of `npm start`: prints the findings in examples/, then opens VS Code on it or says how to.
import { spawnSync } from 'node:child_process';
import { ROOT, manifest } from './project.mjs';

const FOUND_FAULT = 1;
const INSTALL = 'code --install-extension whither.vsix --force';
const OPEN = 'code examples examples/datalogger/logger.c';

function whither(...args) {
  console.log(`\n$ whither ${args.join(' ')}`);
  const { status } = spawnSync(process.execPath, [manifest.bin.whither, ...args], { cwd: ROOT, stdio: 'inherit' });
  // Each example has a fault on purpose.
  if (status !== 0 && status !== FOUND_FAULT) process.exit(status ?? 1);
}

/** Through the shell, since `code` is a batch file on Windows. */
function succeeds(command) {
  return spawnSync(command, { cwd: ROOT, stdio: 'ignore', shell: true, timeout: 60_000 }).status === 0;
}

whither('points-to', 'examples/datalogger/logger.c:15:31', '--root', 'examples');
whither('check', 'examples');

if (succeeds(INSTALL) && succeeds(OPEN)) {
  console.log('\nInstalled whither.vsix, and opened VS Code on examples/.');
} else {
  console.log('\nwhither.vsix is ready, but `code` is not on PATH or did not start. In VS Code, run');
  console.log('"Extensions: Install from VSIX…", choose whither.vsix, and open examples/. Or, from a shell:');
  console.log(`\n  ${INSTALL}\n  ${OPEN}`);
}
