import { type Connection, createConnection, ErrorCodes, Message, ResponseError } from 'vscode-languageserver/node';

const REFUSED = 'forge/refused';

/** A connection on stdio. The library would go on answering after `shutdown`, which the protocol forbids. */
export function connectEditor(): Connection {
  let isShutDown = false;
  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: {
      handleMessage(message, next) {
        const isLate = isShutDown;
        isShutDown ||= Message.isRequest(message) && message.method === 'shutdown';
        if (isLate && Message.isRequest(message)) return next({ ...message, method: REFUSED } as Message);
        return isLate && Message.isNotification(message) && message.method !== 'exit' ? undefined : next(message);
      },
    },
  });
  connection.onRequest(REFUSED, () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'));
  return connection;
}
