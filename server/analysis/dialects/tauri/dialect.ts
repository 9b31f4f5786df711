import type { Dialect } from "../../sites/dialect.js";

const api = "@tauri-apps/api";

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
