import {
  type DecorationOptions,
  Disposable,
  MarkdownString,
  type Range,
  type TextEditorDecorationType,
  ThemeColor,
  window,
  workspace,
} from "vscode";
import type { Location } from "../server/protocol.js";
import { toLocation } from "./places.js";

export type Tone = "success" | "warning" | "failure";

interface Mark {
  readonly uri: string;
  readonly line: number;
  readonly look: Omit<DecorationOptions, "range">;
}

const colours: Readonly<Record<Tone, string>> = {
  success: "textLink.foreground",
  warning: "editorWarning.foreground",
  failure: "editorError.foreground",
};

/** Shows the last result at the end of its call's line, until the file is edited or the next run starts. */
export class ResultMarks implements Disposable {
  private readonly style: TextEditorDecorationType = window.createTextEditorDecorationType({});
  /** Where the next result belongs. An edit of that file forgets it, since the line may be another by then. */
  private awaited: Location | undefined;
  private mark: Mark | undefined;
  private readonly subscriptions: Disposable = Disposable.from(
    this.style,
    window.onDidChangeVisibleTextEditors(() => this.draw()),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const uri: string | undefined = this.awaited && toLocation(this.awaited).uri.toString();
      if (contentChanges.length > 0 && document.uri.toString() === uri) this.expectAt(undefined);
    }),
  );

  expectAt(location: Location | undefined): void {
    this.awaited = location;
    this.mark = undefined;
    this.draw();
  }

  show(location: Location, tone: Tone, text: string, details: string): void {
    if (location !== this.awaited) return;
    const after = { contentText: text, color: new ThemeColor(colours[tone]), margin: "0 0 0 2ch" };
    const hoverMessage: MarkdownString = new MarkdownString().appendCodeblock(details, "text");
    const { uri, range } = toLocation(location);
    this.mark = { uri: uri.toString(), line: range.end.line, look: { hoverMessage, renderOptions: { after } } };
    this.draw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private draw(): void {
    const { mark } = this;
    for (const editor of window.visibleTextEditors) {
      const { document } = editor;
      if (mark?.uri !== document.uri.toString() || mark.line >= document.lineCount) {
        editor.setDecorations(this.style, []);
        continue;
      }
      const line: Range = document.lineAt(mark.line).range;
      editor.setDecorations(this.style, [{ ...mark.look, range: line.with(line.end) }]);
    }
  }
}
