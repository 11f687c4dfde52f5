/** The entry point of `whither lsp`. */
import { cacheFolder } from '../workspace/cache/location.js';
import { serve } from './server.js';

serve(process.stdin, process.stdout, process.argv.includes('--no-cache') ? undefined : cacheFolder());
