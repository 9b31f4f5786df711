import type { Dialect, ReceiverRule } from "../../sites/dialect.js";

export const api = "@tauri-apps/api";

/** The ways to what a module of the API exports: its own path, the package's root, and the global object. */
export function exportsOf(module: string, ...names: string[]): string[] {
  return names.flatMap((name) => [
    `${api}/${module}#${name}`,
    `${api}#${module}.${name}`,
    `__TAURI__.${module}.${name}`,
  ]);
}

/** Tauri's own plugins. Their events are named like `deep-link://new-url`, and they grant only their own commands. */
export const ownPlugins: ReadonlySet<string> = new Set(
  `autostart cli clipboard-manager deep-link dialog fs global-shortcut http localhost log notification opener os
  persisted-scope positioner process shell single-instance sql store stronghold updater upload websocket window-state`.split(
    /\s+/,
  ),
);

const lookups = ["getByLabel", "getCurrent", "getFocusedWindow"];

/** A `WebviewWindow` has the methods of both a window and a webview. */
export const receivers: Readonly<Record<string, ReceiverRule>> = {
  window: {
    from: [
      ...exportsOf("window", "appWindow", "getCurrent()", "getCurrentWindow()", "Window", "WebviewWindow"),
      ...exportsOf("webviewWindow", "getCurrent()", "getCurrentWebviewWindow()", "WebviewWindow"),
    ],
    gives: { window: lookups },
  },
  webview: {
    from: exportsOf("webview", "getCurrent()", "getCurrentWebview()", "Webview"),
    gives: { webview: lookups },
  },
};

export const tauri: Dialect = {
  name: "tauri",
  packages: [api],
  globals: ["__TAURI__", "__TAURI_INTERNALS__", "__TAURI_INVOKE__"],
  application: { file: "src-tauri/Cargo.toml" },
  // Tauri 1 reaches its own modules through the command `tauri`.
  externalNames: ["plugin:*", "tauri", "__initialized"],
  hint: "no #[tauri::command] of that name is listed in generate_handler!",
  sites: [
    {
      role: "call",
      callee: [
        ...["/core#invoke", "/tauri#invoke", "#invoke", "#core.invoke", "#tauri.invoke"].map((path) => api + path),
        ...["invoke", "core.invoke", "tauri.invoke"].map((path) => `__TAURI__.${path}`),
        "__TAURI_INTERNALS__.invoke",
        "__TAURI_INVOKE__",
      ],
      // Options for the request may follow the object of arguments.
      argumentLimit: 1,
      typedResult: true,
      result: "promise",
    },
  ],
};
