import {
  Disposable,
  languages,
  Range,
  type TextEditor,
  type TextEditorDecorationType,
  window,
  workspace,
} from "vscode";
import {
  type ClientCapabilities,
  type DocumentSelector,
  type DynamicFeature,
  type FeatureState,
  LanguageClient,
  SemanticTokenModifiers,
  SemanticTokensRefreshRequest,
  SemanticTokensRegistrationType,
  SemanticTokensRequest,
  SemanticTokenTypes,
  type StaticFeature,
} from "vscode-languageclient/node";

const quietMilliseconds: number = 300;

/** VS Code takes a document's semantic tokens from one provider alone, and that has to stay TypeScript's. */
export class ClientWithoutTokenProvider extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method: string | undefined = "registrationType" in feature ? feature.registrationType.method : undefined;
    if (method !== SemanticTokensRegistrationType.method) super.registerFeature(feature);
  }
}

/** Shows the server's semantic tokens as decorations. They have no colour, which is left to the grammar and theme. */
export class ResolvedNames implements StaticFeature {
  private subscriptions: Disposable | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly selector: DocumentSelector,
  ) {}

  fillClientCapabilities(capabilities: ClientCapabilities): void {
    capabilities.workspace = { ...capabilities.workspace, semanticTokens: { refreshSupport: true } };
    capabilities.textDocument = {
      ...capabilities.textDocument,
      semanticTokens: {
        requests: { full: true },
        formats: ["relative"],
        tokenTypes: Object.values(SemanticTokenTypes),
        tokenModifiers: Object.values(SemanticTokenModifiers),
      },
    };
  }

  initialize(): void {
    const style: TextEditorDecorationType = window.createTextEditorDecorationType({
      textDecoration: "underline dotted color-mix(in srgb, currentColor 50%, transparent); text-underline-offset: 3px",
    });
    const refreshSoon = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        for (const editor of window.visibleTextEditors) void this.decorate(editor, style);
      }, quietMilliseconds);
    };
    this.subscriptions = Disposable.from(
      style,
      this.client.onRequest(SemanticTokensRefreshRequest.type, refreshSoon),
      window.onDidChangeVisibleTextEditors(refreshSoon),
      workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === "file" && refreshSoon()),
    );
    refreshSoon();
  }

  getState(): FeatureState {
    return { kind: "static" };
  }

  clear(): void {
    clearTimeout(this.timer);
    this.subscriptions?.dispose();
  }

  private async decorate(editor: TextEditor, style: TextEditorDecorationType): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const { client } = this;
    const selector = client.protocol2CodeConverter.asDocumentSelector(this.selector);
    if (!client.isRunning() || languages.match(selector, document) === 0) return;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    // The status item reports a server that fails, and the marks simply go.
    const tokens = await client.sendRequest(SemanticTokensRequest.type, { textDocument }).catch(() => null);
    if (document.version === version) editor.setDecorations(style, rangesOf(tokens?.data ?? []));
  }
}

/** A token is five numbers: its line and start, both relative to the token before, its length, and two of style. */
function rangesOf(data: readonly number[]): Range[] {
  const ranges: Range[] = [];
  let [line, start] = [0, 0];
  for (let at = 0; at < data.length; at += 5) {
    const [lines = 0, characters = 0, length = 0] = data.slice(at, at + 3);
    line += lines;
    start = lines === 0 ? start + characters : characters;
    ranges.push(new Range(line, start, line, start + length));
  }
  return ranges;
}
