/** Which messages the protocol allows at each stage of a session. */
import { ErrorCodes, Message, ResponseError, type MessageStrategy } from 'vscode-languageserver/node';

type Stage = 'new' | 'initializing' | 'running' | 'shut down';

/** No handler has this name, so a request that is given it comes to `refusalOf`. */
const OUT_OF_TURN = 'whither/outOfTurn';

export class Lifecycle implements MessageStrategy {
  #stage: Stage = 'new';

  handleMessage(message: Message, next: (message: Message) => void): void {
    if (!Message.isRequest(message) && !Message.isNotification(message)) return next(message);
    if (this.#admits(message.method)) return next(message);
    if (Message.isRequest(message)) next({ ...message, method: OUT_OF_TURN } as Message);
  }

  /** For a request that no handler takes. */
  refusalOf(method: string): ResponseError {
    if (method !== OUT_OF_TURN) return new ResponseError(ErrorCodes.MethodNotFound, `Whither has no request ${method}`);
    if (this.#stage === 'shut down')
      return new ResponseError(ErrorCodes.InvalidRequest, 'only `exit` may follow `shutdown`');
    if (this.#stage === 'running')
      return new ResponseError(ErrorCodes.InvalidRequest, '`initialize` may be sent only once');
    return new ResponseError(ErrorCodes.ServerNotInitialized, 'send `initialize` and `initialized` first');
  }

  #admits(method: string): boolean {
    const step = (from: readonly Stage[], to: Stage): boolean => {
      if (!from.includes(this.#stage)) return false;
      this.#stage = to;
      return true;
    };
    if (method === 'initialize') return step(['new'], 'initializing');
    if (method === 'initialized') return step(['initializing'], 'running');
    if (method === 'shutdown') return step(['initializing', 'running'], 'shut down');
    return method === 'exit' || this.#stage === 'running';
  }
}
