import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { installCodeServer } from "../../../scripts/toolchain/code-server.js";
import { run } from "../../../scripts/toolchain/commands.js";
import { findProgram } from "./find-program.js";

const loopback = "127.0.0.1";

export function findCodeServer() {
  const browser = process.env.CALLSIGHT_CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
  if (!browser) throw new Error("code-server needs Chromium. Put it on PATH, or name it in CALLSIGHT_CHROMIUM.");
  const { node, entry } = installCodeServer();
  return { kind: "code-server", executable: entry, node, browser };
}

export async function launchCodeServer(host, session, onClose) {
  const origin = await startServer(host, session, onClose);
  const browser = await chromium.launch({
    executablePath: host.browser,
    args: ["--disable-gpu", "--disable-quic", `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${loopback}`],
  });
  onClose(() => browser.close());
  const page = await browser.newPage({ viewport: session.size, deviceScaleFactor: session.scale });
  await page.goto(`${origin}/?folder=${encodeURIComponent(session.workspace)}`);
  return page;
}

async function startServer({ node, executable }, { folder, profileFlags, extensions, env }, onClose) {
  // Without a file of its own, code-server would write one into the user's configuration folder.
  const config = join(folder, "code-server.yaml");
  writeFileSync(config, `bind-addr: ${loopback}:0\nauth: none\ndisable-telemetry: true\ndisable-update-check: true\n`);
  const args = [executable, "--config", config, ...profileFlags];
  const options = { env: { ...env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: folder }, stdio: "pipe" };
  run(node, [...args, ...extensions.flatMap((vsix) => ["--install-extension", vsix])], options);

  // A process group of its own lets one signal end the extension host and the servers under it too.
  const server = spawn(node, args, { ...options, detached: true });
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  const exited = once(server, "exit");
  process.once("exit", kill);
  onClose(async () => {
    process.off("exit", kill);
    kill();
    await exited;
  });

  let log = "";
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      log += chunk;
      const listening = /listening on (http:\/\/[\d.]+:\d+)\//.exec(log);
      if (listening) resolve(listening[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    exited.then(() => reject(new Error(`code-server ended before it listened:\n${log}`)), reject);
  });
}
