import { LSPErrorCodes, type Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";

interface Server {
  uri(name: string): string;
  edit(name: string, text: string): unknown;
  request(method: string, params: object): unknown;
}

const atPosition = ["completion", "hover", "signatureHelp", "definition", "references", "documentHighlight"];
const top: Position = { line: 0, character: 0 };

/** Sends requests, and keeps what is wrong with their answers. */
export class Sweep {
  readonly faults: string[] = [];
  /** The methods that have had an answer with something in it. */
  readonly answered = new Set<string>();
  /** The documents in which some position has had a completion or a hover. */
  readonly understood = new Set<string>();
  readonly #documents = new Map<string, TextDocument>();

  constructor(
    private readonly server: Server,
    files: Record<string, string>,
  ) {
    for (const [name, text] of Object.entries(files)) this.#remember(name, text);
  }

  /** Gives a file this text, and asks about the whole of it and about each offset from `from` on. */
  async text(name: string, text: string, from = 0) {
    const document = this.#remember(name, text);
    await this.server.edit(name, text);
    await this.document(document.uri, document.positionAt(text.length));
    for (let offset = Math.max(from, 0); offset <= text.length; offset++) {
      await this.position(document.uri, document.positionAt(offset));
    }
  }

  async position(uri: string, position: Position) {
    const params = { textDocument: { uri }, position };
    const range = { start: position, end: position };
    const [actions, list, hover] = await Promise.all([
      this.#ask("textDocument/codeAction", { ...params, range, context: { diagnostics: [] } }),
      ...[...atPosition, "prepareRename"].map((method) => this.#ask(`textDocument/${method}`, params)),
      this.#ask("textDocument/rename", { ...params, newName: "fresh" }),
    ]);
    if (list || hover) this.understood.add(uri);
    for (const { textEdit } of list?.items ?? []) {
      const { start, end } = textEdit.range;
      const holds =
        start.line === end.line && start.character <= position.character && position.character <= end.character;
      if (!holds) this.#fault("a completion's range misses the cursor", params);
    }
    if (list) await this.#ask("completionItem/resolve", list.items[0], uri);
    if (actions?.[0]) await this.#ask("codeAction/resolve", actions[0], uri);
    for (const { command } of actions ?? []) {
      if (!command) continue;
      await this.#ask("callsight/runStep", { ...command.arguments[0], inputs: ["1", "{"] });
      await this.#ask("callsight/runPlan", command.arguments[0]);
    }
  }

  async document(uri: string, end: Position) {
    const params = { textDocument: { uri } };
    await this.#ask("textDocument/inlayHint", { ...params, range: { start: top, end } });
    await this.#ask("textDocument/codeAction", { ...params, range: { start: top, end }, context: { diagnostics: [] } });
    await this.#ask("textDocument/codeLens", params);
    const { data = [] } = (await this.#ask("textDocument/semanticTokens/full", params)) ?? {};
    for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
      line += data[at];
      character = data[at + 1] + (data[at] === 0 ? character : 0);
      if (!this.#isInside(Range.create(line, character, line, character + data[at + 2]), uri)) {
        this.#fault("a token is outside its line", params);
      }
    }
    await this.#ask("workspace/symbol", { query: "" });
    await this.#ask("callsight/coverage", {});
    for (const { id } of (await this.#ask("callsight/registries", {})) ?? []) {
      await this.#ask("callsight/entries", { registry: id });
    }
  }

  #remember(name: string, text: string) {
    const document = TextDocument.create(this.server.uri(name), "", 0, text);
    this.#documents.set(document.uri, document);
    return document;
  }

  async #ask(method: string, params, uri = params.textDocument?.uri) {
    try {
      // biome-ignore lint/suspicious/noExplicitAny: each method has an answer of its own
      const answer: any = await this.server.request(method, params);
      if (answer && (answer.data ?? answer).length !== 0) this.answered.add(method);
      for (const stray of this.#strayRanges(answer, uri)) this.#fault(`${method}: ${JSON.stringify(stray)}`, params);
      return answer;
    } catch (error) {
      const isRefusal = /rename/i.test(method) && error.code === LSPErrorCodes.RequestFailed;
      if (!isRefusal) this.#fault(`${method}: ${error.stack}`, params);
    }
  }

  *#strayRanges(value, uri: string) {
    if (typeof value !== "object" || value === null) return;
    if ("start" in value || "character" in value) {
      if (!this.#isInside("start" in value ? value : { start: value, end: value }, uri)) yield value;
      return;
    }
    for (const [key, part] of Object.entries(value)) {
      const own = key.startsWith("target") ? value.targetUri : (value.uri ?? uri);
      // A run's argument repeats the position that was asked about, wherever that is.
      if (key !== "arguments") yield* this.#strayRanges(part, key.startsWith("file:") ? key : own);
    }
  }

  #isInside({ start, end }: Range, uri: string) {
    const document = this.#documents.get(uri);
    if (!document) return false;
    const exists = (position: Position) => {
      const { line, character } = document.positionAt(document.offsetAt(position));
      return line === position.line && character === position.character;
    };
    return exists(start) && exists(end) && document.offsetAt(start) <= document.offsetAt(end);
  }

  #fault(what: string, { textDocument, position }) {
    const text = this.#documents.get(textDocument?.uri)?.getText();
    this.faults.push(`${what}\nat ${JSON.stringify({ uri: textDocument?.uri, position, text })}`);
  }
}
