import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from "@vscode/test-electron";
import { _electron } from "playwright-core";
import { run } from "../../../scripts/toolchain/commands.js";
import { cache } from "../../../scripts/toolchain/paths.js";
import { findProgram } from "./find-program.js";

export async function findDesktop() {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error("there is no display.");
  }
  const executable =
    process.env.CALLSIGHT_VSCODE ??
    installedExecutable() ??
    (await downloadAndUnzipVSCode({ cachePath: join(cache, "vscode") }));
  return { kind: "desktop", executable };
}

function installedExecutable() {
  const application = "/Applications/Visual Studio Code.app/Contents/MacOS";
  const command = findProgram(process.platform === "win32" ? "code.cmd" : "code");
  // The command is a script in `bin`, and the executable stands beside that folder.
  const besideCommand = command && join(dirname(command), "..", process.platform === "win32" ? "Code.exe" : "code");
  return [besideCommand, join(application, "Code"), join(application, "Electron")].find(
    (path) => path && existsSync(path),
  );
}

export async function launchDesktop({ executable }, { workspace, profileFlags, extensions, env, size }, onClose) {
  // In VS Code's own terminal, these would turn the new editor into Node or tie it to the running one.
  const ownEnv = Object.fromEntries(Object.entries(env).filter(([name]) => !/^(ELECTRON|VSCODE)_/.test(name)));
  const sandboxFlags = process.getuid?.() === 0 ? ["--no-sandbox"] : [];

  const install = [...profileFlags, ...sandboxFlags, ...extensions.flatMap((vsix) => ["--install-extension", vsix])];
  // On Windows the command is a batch file, which needs a shell.
  const shell = process.platform === "win32";
  const [command, ...args] = [resolveCliPathFromVSCodeExecutablePath(executable), ...install].map((word) =>
    shell ? `"${word}"` : word,
  );
  run(command, args, { env: ownEnv, shell, stdio: "pipe" });

  const application = await _electron.launch({
    executablePath: executable,
    args: [...profileFlags, ...sandboxFlags, "--disable-updates", "--skip-welcome", "--skip-release-notes", workspace],
    env: ownEnv,
  });
  onClose(() => application.close());
  const page = await application.firstWindow();
  await page.setViewportSize(size);
  return page;
}
