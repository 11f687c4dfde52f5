import { onTestFinished } from 'vitest';
import { LspClient } from '../support/lsp-client.js';

export { uriOf } from '../support/lsp-client.js';

/** A client whose server ends with the test. */
export class Client extends LspClient {
  constructor(flags?: string[], env?: NodeJS.ProcessEnv) {
    super(flags, env);
    onTestFinished(() => this.stop());
  }
}
