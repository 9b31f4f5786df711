import { type Diagnostic, type Disposable, languages, type Uri } from "vscode";

/** VS Code's own checks of JSON and of tsconfigs. A breach of a schema has no source. */
const builtInSources: ReadonlySet<string | undefined> = new Set([undefined, "json", "jsonc", "ts"]);

interface Reported {
  readonly all: readonly Diagnostic[];
  shown: readonly Diagnostic[];
  readonly show: (uri: Uri, diagnostics: Diagnostic[]) => void;
}

/**
 * Lists each mistake in a settings file once. VS Code checks such a file too, but only while it is open, so Callsight's
 * diagnostic is held back for as long as VS Code has one at the same place.
 */
export class SettingsMistakes implements Disposable {
  readonly #reported: Map<string, Reported> = new Map();
  readonly #listener: Disposable = languages.onDidChangeDiagnostics(({ uris }) => {
    for (const uri of uris) this.#update(uri);
  });

  /** Takes the server's list for any file. */
  report(uri: Uri, all: Diagnostic[], show: Reported["show"]): void {
    const isSettings: boolean = uri.path.endsWith(".json") && all.length > 0;
    const shown: Diagnostic[] = isSettings ? notYetListed(uri, all) : all;
    if (isSettings) this.#reported.set(uri.toString(), { all, shown, show });
    else this.#reported.delete(uri.toString());
    show(uri, shown);
  }

  /** For when the server stops, and takes its diagnostics with it. */
  forget(): void {
    this.#reported.clear();
  }

  dispose(): void {
    this.#listener.dispose();
  }

  #update(uri: Uri): void {
    const reported: Reported | undefined = this.#reported.get(uri.toString());
    if (!reported) return;
    const shown: Diagnostic[] = notYetListed(uri, reported.all);
    // Showing a list is a change of diagnostics too, which leads here again.
    if (shown.length === reported.shown.length && shown.every((each) => reported.shown.includes(each))) return;
    reported.shown = shown;
    reported.show(uri, shown);
  }
}

function notYetListed(uri: Uri, own: readonly Diagnostic[]): Diagnostic[] {
  const others: Diagnostic[] = languages.getDiagnostics(uri).filter(({ source }) => builtInSources.has(source));
  return own.filter(
    ({ code, range }) =>
      (typeof code === "object" ? code.value : code) !== "invalid-config" ||
      !others.some((other) => other.range.intersection(range)),
  );
}
