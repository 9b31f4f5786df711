import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { CompilerKeepsStopping } from "../workspace/compiler.js";
import type { Session } from "./session.js";
import { letMessageThrough, sliceMilliseconds } from "./turns.js";

/** Holds requests until the index is complete, since an answer from a part of it would be wrong. */
export class IndexGate {
  /** All waiting requests share one slice at a time, so that many of them keep a message waiting no longer than one. */
  #slice: Promise<void> | undefined;

  constructor(private readonly session: Session) {}

  /** A handler that waits without blocking and can be cancelled meanwhile. Without a compiler, it answers `null`. */
  hold<Params, Answer>(
    handler: (params: Params) => Answer,
  ): (params: Params, token: CancellationToken) => Promise<Answer | null> {
    return async (params, token) => {
      const { analysis, publisher, ended } = this.session;
      const text: string | undefined = this.#textOf(params);
      try {
        for (;;) {
          if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
          if (this.#textOf(params) !== text) {
            throw new ResponseError(LSPErrorCodes.ContentModified, "The document changed while it was being indexed.");
          }
          if (ended.aborted) return null;
          if (!this.#slice && analysis.indexSome(sliceMilliseconds) === 0) return handler(params);
          this.#slice ??= letMessageThrough().then(() => {
            this.#slice = undefined;
          });
          await this.#slice;
        }
      } catch (error) {
        if (!(error instanceof CompilerKeepsStopping)) throw error;
        // An editor shows each failed request, and this is to be said once.
        publisher.failed(error);
        return null;
      }
    };
  }

  #textOf(params: unknown): string | undefined {
    const uri: unknown = (params as { textDocument?: { uri?: unknown } } | undefined)?.textDocument?.uri;
    const file: string | undefined = typeof uri === "string" ? this.session.uris.pathOf(uri) : undefined;
    return file === undefined ? undefined : this.session.workspace.buffers.get(file);
  }
}
