import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, afterEach, beforeAll, inject } from "vitest";
import { out, root } from "../../../scripts/toolchain/paths.js";
import { launchCodeServer } from "../hosts/code-server.js";
import { launchDesktop } from "../hosts/desktop.js";
import { openBridge } from "./bridge.js";
import { Editor } from "./editor.js";
import { launchMilliseconds, startWithSecondTry } from "./second-try.js";

const launchers = { desktop: launchDesktop, "code-server": launchCodeServer };

/** Keeps the editor off the network, and its own suggestions and prompts out of the way. */
const quietSettings = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "update.mode": "none",
  "window.dialogStyle": "custom",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/**
 * Gives the tests of a file one editor, with a fresh profile, the `.vsix` installed, and a copy of `examples/shop` open.
 * `files` adds to that copy, by relative path, and with `shop: false` they are the whole workspace. After each test,
 * unsaved edits are dropped.
 */
export function useEditor(options = {}) {
  const editor = new Editor();
  const closers = [];
  const start = () => launch(editor, options, (close) => closers.unshift(close));
  const stop = async () => {
    for (const close of closers.splice(0)) await close();
  };
  beforeAll(() => startWithSecondTry(start, stop), 2 * launchMilliseconds + 60_000);
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail") {
      await editor.screenshot(join(out, "editor-failures", `${task.name.replace(/\W+/g, "-")}.png`));
    }
    await editor.reset();
  });
  afterAll(stop);
  return editor;
}

async function launch(editor, options, onClose) {
  const { files = {}, settings = {}, trusted = true, size = { width: 1280, height: 800 }, scale = 1 } = options;
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "callsight-")));
  onClose(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));

  const workspace = join(folder, "shop");
  if (options.shop !== false) copyShop(workspace);
  for (const [path, text] of Object.entries(files)) write(join(workspace, path), text);
  const userData = join(folder, "data");
  write(join(userData, "User", "settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
  const profileFlags = ["--user-data-dir", userData, "--extensions-dir", join(folder, "extensions")];
  if (trusted) profileFlags.push("--disable-workspace-trust");

  const bridge = await openBridge(folder);
  onClose(() => bridge.close());
  const env = { ...process.env, CALLSIGHT_TEST_BRIDGE: bridge.address };

  const host = inject("host");
  const session = { folder, workspace, profileFlags, extensions: inject("extensions"), env, size, scale };
  await editor.attach(await launchers[host.kind](host, session, onClose), bridge, workspace);
}

/** The project gets the engine and nothing else, so the compiler and esbuild can only come from the `.vsix`. */
function copyShop(workspace) {
  cpSync(join(root, "examples", "shop"), workspace, { recursive: true });
  for (const path of ["package.json", "dist/shared", "dist/engine"]) {
    cpSync(join(root, path), join(workspace, "node_modules", "callsight", path), { recursive: true });
  }
  const manifest = JSON.stringify({ name: "shop", type: "module", dependencies: { callsight: "*" } });
  write(join(workspace, "package.json"), manifest);
}

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
