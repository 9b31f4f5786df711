import { Disposable, languages, type TextDocument, Uri, ViewColumn, window, workspace } from "vscode";

const scheme: string = "callsight-result";

/** Opens long results as read-only documents, which close without a question about saving. */
export class ResultDocuments implements Disposable {
  private readonly texts: Map<string, string> = new Map();
  private opened: number = 0;
  private readonly subscriptions: Disposable = Disposable.from(
    workspace.registerTextDocumentContentProvider(scheme, {
      provideTextDocumentContent: ({ query }) => this.texts.get(query) ?? "This result is no longer kept.",
    }),
  );

  async open(name: string, text: string, isPlainText: boolean): Promise<void> {
    const query: string = String(++this.opened);
    const path: string = `/Result of ${name.replace(/[\\/\s]+/g, " ")}`;
    this.texts.set(query, text);
    const document: TextDocument = await workspace.openTextDocument(Uri.from({ scheme, path, query }));
    const coloured: TextDocument = await languages.setTextDocumentLanguage(
      document,
      isPlainText ? "plaintext" : "callsight-result",
    );
    await window.showTextDocument(coloured, { viewColumn: ViewColumn.Beside, preview: true, preserveFocus: true });
    // The open document holds the text from here on.
    this.texts.delete(query);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
