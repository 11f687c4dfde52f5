import { describe, test } from 'vitest';
import { check, programsIn } from './null-support.js';

describe.each(['null-cases', 'jump-cases'])('%s', (folder) => {
  test.each(programsIn(`test/c/${folder}`))('%s', (_, sources) => check(sources));
});
