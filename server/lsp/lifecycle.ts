import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from "vscode-languageserver";

/** The protocol library answers only through a handler, so a refused request is sent on under this method. */
const refusalMethod = "$/callsight/refusal";

/** Keeps from the handlers what the protocol forbids before `initialize` and after `shutdown`. */
export class Lifecycle {
  stage: "new" | "serving" | "shut down" = "new";

  readonly messageStrategy: MessageStrategy = {
    handleMessage: (message, next) => {
      if (Message.isNotification(message) && this.stage !== "serving" && message.method !== "exit") return;
      const refusal: ResponseError | undefined = Message.isRequest(message) ? this.#refusalOf(message) : undefined;
      return next(refusal ? ({ ...message, method: refusalMethod, params: refusal } as RequestMessage) : message);
    },
  };

  answerRefusalsOn(connection: Connection): void {
    connection.onRequest(refusalMethod, (refusal: unknown) =>
      refusal instanceof ResponseError
        ? refusal
        : new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${refusalMethod}`),
    );
  }

  #refusalOf({ method, params }: RequestMessage): ResponseError | undefined {
    switch (this.stage) {
      case "new":
        if (method !== "initialize") {
          return new ResponseError(ErrorCodes.ServerNotInitialized, `${method} came before initialize.`);
        }
        if ((params as { capabilities?: unknown } | undefined)?.capabilities instanceof Object) return undefined;
        return new ResponseError(ErrorCodes.InvalidParams, "initialize needs the client's capabilities.");
      case "serving":
        if (method !== "initialize") return undefined;
        return new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized.");
      case "shut down":
        return new ResponseError(ErrorCodes.InvalidRequest, `${method} came after shutdown.`);
    }
  }
}
