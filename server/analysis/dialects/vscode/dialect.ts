import type { Dialect } from "../../sites/dialect.js";

export const vscode: Dialect = {
  name: "vscode",
  packages: ["vscode"],
  application: { manifest: "engines.vscode" },
  open: true,
  injectedNames: ["e", "*editor*", "*diff*"],
  manifest: {
    names: [
      { path: "contributes.commands.command", declares: true },
      { path: "contributes.menus.*.command", needsDeclaration: true },
      { path: "contributes.menus.*.alt", needsDeclaration: true },
      { path: "contributes.keybindings.command" },
      { path: "contributes.keybindings.command", prefix: "-" },
      { path: "contributes.keybindings.command", prefix: "^" },
      // The arguments of `runCommands`.
      { path: "contributes.keybindings.args.commands" },
      { path: "contributes.keybindings.args.commands.command" },
      { path: "contributes.walkthroughs.steps.completionEvents", prefix: "onCommand:" },
      { path: "contributes.walkthroughs.steps.doneOn.command" },
      { path: "contributes.debuggers.variables.*" },
      { path: "contributes.debuggers.adapterExecutableCommand" },
      { path: "contributes.statusBarItems.command" },
      { path: "contributes.continueEditSession.command" },
      { path: "activationEvents", prefix: "onCommand:" },
    ],
    implies: [
      {
        path: "contributes.views.*.id",
        names: ["$.focus", "$.open", "$.removeView", "$.resetViewLocation", "$.toggleVisibility"],
      },
    ],
    // Extensions that work together often share a prefix.
    ownPrefix: { path: "name", separator: ".", unless: ["extensionDependencies", "extensionPack"] },
    // A language server announces commands of its own, and the client library registers them.
    sharedWith: ["vscode-languageclient"],
    textFiles: ["package.nls.json"],
  },
  properties: [
    {
      key: "command",
      argumentList: "arguments",
      beside: ["title"],
      otherKeys: ["tooltip"],
      // Messages to a webview, a debug adapter or a language server have a `command` too.
      notPassedTo: ["*post*", "*send*", "*reply*", "emit", "fire", "stringify"],
    },
    // The commands that the links of a trusted `MarkdownString` may run.
    { key: "enabledCommands", list: true },
  ],
  links: [{ scheme: "command" }],
  tables: { names: { unique: true } },
  sites: [
    { role: "registration", callee: "vscode#commands.registerCommand" },
    { role: "registration", callee: "vscode#commands.registerTextEditorCommand", injected: 2 },
    { role: "registration", callee: "vscode#commands.registerDiffInformationCommand", injected: 1 },
    { role: "call", callee: "vscode#commands.executeCommand", typedResult: true, result: "promise" },
  ],
};
