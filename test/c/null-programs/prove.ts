/**
 * Compiles and runs the generated programs, to prove that each faulty one crashes and that no repaired one does.
 * Many go into one binary, each with names of its own, and each run is a process forked from it.
 * Usage: npm run fuzz null-programs -- [SEED [all | one]], where `one` takes one kind of control flow for each pair.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateTwins, HEADERS, type Program } from './generate.js';

const PAIRS_IN_A_BINARY = 200;

const SHARED_NAMES = new Set(
  `break case char const continue default do else enum for goto if int long return sizeof static struct switch union void
  while _Noreturn _Nonnull _Nullable __attribute__ __builtin_expect nonnull returns_nonnull
  NULL SIGABRT _Exit assert atoi exit malloc memset puts signal size_t`.split(/\s+/),
);

/** Prints a line for each program: how it ends without an argument, and with one. */
const DRIVER = `
#include <sys/wait.h>
#include <unistd.h>
enum { NULL_FAULT = 90, OTHER_FAULT };
static void on_fault(int number, siginfo_t *info, void *context) {
  _Exit((size_t)info->si_addr < 4096 ? NULL_FAULT : OTHER_FAULT);
}
static const char *ending(int (*program)(int, char **), int argc) {
  char *argv[] = { "program", "absent", NULL };
  int status;
  argv[argc] = NULL;
  fflush(stdout);
  if (fork() == 0) {
    close(1);
    close(2);
    alarm(10);
    _Exit(program(argc, argv));
  }
  if (wait(&status) < 0 || !WIFEXITED(status)) return "other";
  return WEXITSTATUS(status) == 0 ? "ok" : WEXITSTATUS(status) == NULL_FAULT ? "null" : "other";
}
int main(void) {
  sigaction(SIGSEGV, &(struct sigaction){ .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO }, NULL);
  for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
    printf("%s ", ending(programs[i], 1));
    printf("%s\\n", ending(programs[i], 2));
  }
}`;

function renamed(program: Program, number: number) {
  const text = Object.values(program).join('\n').replace(HEADERS, '');
  return text.replace(/\b[a-z_]\w*/gi, (name) => (SHARED_NAMES.has(name) ? name : `${name}_${number}`));
}

function endingsOf(programs: readonly Program[], folder: string) {
  const table = `static int (*programs[])(int, char **) = { ${programs.map((_, number) => `main_${number}`).join()} };`;
  writeFileSync(join(folder, 'all.c'), [HEADERS, ...programs.map(renamed), table, DRIVER].join('\n'));
  execFileSync('gcc', ['-w', '-O0', '-D_Nonnull=', '-D_Nullable=', '-o', 'all', 'all.c'], { cwd: folder });
  return execFileSync(join(folder, 'all'), { encoding: 'utf8' }).split('\n');
}

const twins = [...generateTwins(Number(process.argv[2] ?? 1), process.argv[3] === 'one' ? 'one' : 'all')];
const folder = mkdtempSync(join(tmpdir(), 'whither-null-programs-'));
let wrong = 0;
try {
  for (let start = 0; start < twins.length; start += PAIRS_IN_A_BINARY) {
    const batch = twins.slice(start, start + PAIRS_IN_A_BINARY);
    const endings = endingsOf(
      batch.flatMap(({ faulty, repaired }) => [faulty, repaired]),
      folder,
    );
    batch.forEach(({ name }, index) => {
      const [faulty, repaired] = endings.slice(2 * index);
      if (faulty === 'ok null' && repaired === 'ok ok') return;
      wrong++;
      console.log(`${name}: the faulty program ended with "${faulty}", and its twin with "${repaired}"`);
    });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(
  `In ${twins.length - wrong} of ${twins.length} pairs, the faulty program crashes on a null and its twin does not.`,
);
process.exitCode = wrong > 0 ? 1 : 0;
