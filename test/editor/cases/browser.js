// The engine in a real browser, under a content security policy without unsafe-eval.
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { bundleScenario, expectedOutcome } from "../../browser/bundle.js";
import { findProgram } from "../hosts/find-program.js";

const loopback = "127.0.0.1";

// The page runs all of this itself, since the policy does not bind code that a debugger evaluates.
const watch = `
  const violations = [];
  const refused = new Promise((resolve) => document.addEventListener("securitypolicyviolation", (event) => {
    violations.push({ blocked: event.blockedURI, script: new URL(event.sourceFile).pathname });
    if (event.sourceFile.endsWith("/probe.js")) resolve();
  }));`;
// Violations arrive in order, so any of the engine's would come before the probe's own.
const probe = `
  globalThis.report = scenario.run().then(async (outcome) => {
    try {
      eval("1");
      return { outcome, evalError: null, violations };
    } catch (error) {
      await refused;
      return { outcome, evalError: error.name, violations };
    }
  });`;

async function serve(scripts) {
  const tags = [...scripts.keys()].map((path) => `<script src="${path}"></script>`);
  const server = createServer(({ url }, response) => {
    response.setHeader("Content-Security-Policy", "default-src 'none'; script-src 'self'; img-src 'self'");
    response.setHeader("Content-Type", `text/${scripts.has(url) ? "javascript" : "html"}; charset=utf-8`);
    response.end(scripts.get(url) ?? `<!doctype html><title>Callsight</title>${tags.join("")}`);
  });
  await once(server.listen(0, loopback), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://${loopback}:${server.address().port}/`;
}

test("the engine and its subpaths run where eval is forbidden", async () => {
  const executablePath = process.env.CALLSIGHT_CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
  if (!executablePath) throw new Error("This test needs Chromium. Put it on PATH, or name it in CALLSIGHT_CHROMIUM.");
  const { script } = await bundleScenario();
  const address = await serve(
    new Map([
      ["/watch.js", watch],
      ["/engine.js", script],
      ["/probe.js", probe],
    ]),
  );
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${loopback}`],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(address);

  const report = await page.evaluate(() => globalThis.report);
  expect(errors).toEqual([]);
  expect(JSON.parse(report.outcome)).toEqual(expectedOutcome);
  expect(report.evalError).toBe("EvalError");
  expect(report.violations).toEqual([{ blocked: "eval", script: "/probe.js" }]);
});
