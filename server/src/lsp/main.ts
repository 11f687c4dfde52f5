/** The entry point of `whither lsp`. */
import { createConnection } from 'vscode-languageserver/node';
import { cacheFolder } from '../workspace/cache/location.js';
import { serve } from './server.js';

serve(createConnection(process.stdin, process.stdout), process.argv.includes('--no-cache') ? undefined : cacheFolder());
