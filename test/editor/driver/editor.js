import { join } from "node:path";
import { expect, vi } from "vitest";

/** A running VS Code. `page` is its real UI, for Playwright, and `evaluate` reaches its extension API. */
export class Editor {
  async attach(page, bridge, workspace) {
    this.page = page;
    this.bridge = bridge;
    this.workspace = workspace;
    page.setDefaultTimeout(60_000);
    await this.reset();
  }

  /** Calls `action(vscode, ...args)` in the extension host. It travels as text, so it can use no outer variable. */
  evaluate(action, ...args) {
    return this.bridge.evaluate(action, ...args);
  }

  command(id, ...args) {
    return this.evaluate(async (vscode, ...all) => void (await vscode.commands.executeCommand(...all)), id, ...args);
  }

  /** Changes a user setting, such as `workbench.colorTheme`. Without a value, it restores the default. */
  configure(name, value) {
    return this.evaluate(
      (vscode, name, value) => vscode.workspace.getConfiguration().update(name, value ?? undefined, true),
      name,
      value,
    );
  }

  async open(path) {
    await this.evaluate(
      async (vscode, file) => void (await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false })),
      join(this.workspace, path),
    );
  }

  text() {
    return this.evaluate((vscode) => vscode.window.activeTextEditor.document.getText());
  }

  /** Selects the first occurrence of some text in the active file, so that typing replaces it. */
  async select(text) {
    await this.evaluate(async (vscode, text) => {
      const active = vscode.window.activeTextEditor;
      const offset = active.document.getText().indexOf(text);
      if (offset < 0) throw new Error(`The active file does not hold ${text}`);
      const [start, end] = [offset, offset + text.length].map((at) => active.document.positionAt(at));
      active.selection = new vscode.Selection(start, end);
      active.revealRange(active.selection);
      await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
    }, text);
  }

  async placeCursorAfter(text) {
    await this.select(text);
    await this.press("ArrowRight");
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 30 });
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  /** Callsight's diagnostics for the active file, each with the text that it underlines. */
  diagnostics() {
    return this.evaluate((vscode) => {
      const { document } = vscode.window.activeTextEditor;
      return vscode.languages
        .getDiagnostics(document.uri)
        .filter(({ source }) => source === "callsight")
        .sort((a, b) => a.range.start.compareTo(b.range.start))
        .map(({ code, range, message }) => ({ code: code.value ?? code, text: document.getText(range), message }));
    });
  }

  async diagnosticCodes() {
    return (await this.diagnostics()).map(({ code }) => code);
  }

  /** The titles of the code actions at the cursor. */
  codeActions() {
    return this.evaluate(async (vscode) => {
      const { document, selection } = vscode.window.activeTextEditor;
      const actions = await vscode.commands.executeCommand("vscode.executeCodeActionProvider", document.uri, selection);
      return actions.map(({ title }) => title);
    });
  }

  /** Opens the menu of code actions at the cursor, and points at one. */
  async showCodeAction(title) {
    const wanted = typeof title === "string" ? expect.stringContaining(title) : expect.stringMatching(title);
    await expect.poll(() => this.codeActions()).toContainEqual(wanted);
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // VS Code drops the request for the menu if diagnostics arrive meanwhile, as TypeScript's do after a start.
    const openMenu = async () => {
      if (!(await row.isVisible())) await this.press("ControlOrMeta+.");
      await row.waitFor({ timeout: 10_000 });
    };
    await vi.waitFor(openMenu, { timeout: 90_000 });
    // The menu ignores the pointer until it has moved.
    await row.hover({ force: true });
    return row;
  }

  async chooseCodeAction(title) {
    await (await this.showCodeAction(title)).click();
    if (/^(Run|Debug) /.test(title)) await this.allowRuns();
  }

  get dialog() {
    return this.page.locator(".monaco-dialog-box");
  }

  /** Agrees to the notice before the workspace's first run. It comes only once. */
  async allowRuns() {
    if (!this.runsAreAllowed) await this.dialog.getByRole("button", { name: "Continue" }).click();
    this.runsAreAllowed = true;
  }

  /** The lines of the visible editors that have a result beside them, each followed by that result. */
  resultsBesideCalls() {
    return this.page.locator(".editor-instance .view-line span span").evaluateAll((spans) =>
      spans
        .map((span) => [span.closest(".view-line").textContent, getComputedStyle(span, "::after").content])
        .filter(([, result]) => /^"[→✗⚠]/.test(result))
        .map((parts) => parts.join(" ").replaceAll("\u00a0", " ")),
    );
  }

  selectedText() {
    return this.evaluate(({ window: { activeTextEditor: active } }) => active?.document.getText(active.selection));
  }

  /** Opens the rename box at the cursor and types a name, which Enter then accepts. */
  async startRename(name) {
    await this.press("F2");
    await this.page.locator(".rename-box input:visible").fill(name);
  }

  hover(text) {
    return this.page.locator(".monaco-hover:visible", { hasText: text });
  }

  treeRow(text) {
    return this.page.locator(".customview-tree .monaco-list-row", { hasText: text });
  }

  /** The input box, once it asks for this parameter. */
  question(parameter) {
    const message = this.page.locator(".quick-input-message", { hasText: parameter });
    return this.page.locator(".quick-input-widget:visible", { has: message }).locator(".quick-input-box input");
  }

  async answer(parameter, text) {
    await this.question(parameter).fill(text);
    await this.press("Enter");
  }

  get inputMessage() {
    return this.page.locator(".quick-input-message");
  }

  /** What the Callsight output channel holds. */
  async output() {
    await this.command("callsight.showOutput");
    return this.evaluate((vscode) =>
      vscode.workspace.textDocuments
        .filter(({ uri }) => uri.scheme === "output" && uri.path.includes("callsight"))
        .map((document) => document.getText())
        .join(""),
    );
  }

  get squiggles() {
    return this.page.locator(".editor-instance .squiggly-error");
  }

  get suggestions() {
    return this.page.locator(".suggest-widget.visible .monaco-list-row .label-name");
  }

  get statusItem() {
    return this.page.locator('.statusbar-item[id="callsight.callsight.status"]');
  }

  notification(text) {
    return this.page.locator(".notification-toast .monaco-list-row", { hasText: text });
  }

  screenshot(path) {
    return this.page.screenshot({ path });
  }

  /** Drops unsaved edits, and closes editors, menus, the panel and notifications. */
  async reset() {
    await this.press("Escape");
    await this.evaluate(async ({ commands, window }) => {
      while (window.tabGroups.all.some(({ tabs }) => tabs.length > 0)) {
        await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
      }
      await commands.executeCommand("workbench.action.closePanel");
      await commands.executeCommand("notifications.clearAll");
    });
  }
}
