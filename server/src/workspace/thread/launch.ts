/** Runs the analysis bundle from the bytecode that the build made. V8 compiles it afresh if that was another V8's. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'analysis-code.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: readFileSync(`${filename}.cache`) });
script.runInThisContext()(require, __dirname);
