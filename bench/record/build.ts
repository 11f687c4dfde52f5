/** Builds a program so that the corpus's files, and only those, are traced and have debugging information. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileCommandsOf } from '../measure.js';
import { runTool } from '../tools.js';

export interface Build {
  readonly program: string;
  /** Those of the corpus's files. */
  readonly objects: readonly string[];
}

/** Unoptimised, so that no indirect call is made direct, and at a fixed address. */
const TRACED = ['-O0', '-gdwarf-4', '-w', '-fno-pie', '-fsanitize-coverage=trace-pc,indirect-calls'];

export function build(root: string, folder: string, libraries: readonly string[]): Build {
  const objects = compileCommandsOf(root).map(({ directory, arguments: words }, index) => {
    const object = join(folder, `${index}.o`);
    runTool('clang', [...words.slice(1), ...TRACED, '-o', object], directory);
    return object;
  });
  const program = join(folder, 'program');
  const tracer = fileURLToPath(new URL('tracer.c', import.meta.url));
  runTool('clang', ['-O2', '-no-pie', '-pthread', '-o', program, tracer, ...objects, ...libraries, '-lm', '-ldl']);
  return { program, objects };
}
