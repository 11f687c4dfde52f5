import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver/node';

/** It only stops waiting. The analysis goes on, since other questions want it too. */
export function cancellable<Result>(answer: Promise<Result>, token: CancellationToken): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(new ResponseError(LSPErrorCodes.RequestCancelled, 'cancelled'));
    if (token.isCancellationRequested) cancel();
    else token.onCancellationRequested(cancel);
    answer.then(resolve, reject);
  });
}
