import { expect } from "vitest";

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  noCheck: true,
};

/** What the programs under test share. A call settles, makes its server throw, or stays without an answer. */
const harness = `let crashed = (_: Error) => {};
process.on("uncaughtException", (error) => crashed(error));
export async function attempt(call: () => unknown, isAnswerExpected: boolean) {
  const outcome = await new Promise((resolve) => {
    crashed = ({ name }) => resolve("the listener throws a " + name);
    setTimeout(resolve, isAnswerExpected ? 30_000 : 1_000, "no answer");
    (async () => call())().then(
      (answer) => resolve("answers " + JSON.stringify(answer)),
      (error) => resolve("fails: " + (error.message ?? error)),
    );
  });
  console.log(outcome);
}`;

/**
 * Checks a program with the installed Callsight, and then runs it. Each of `calls` is an expression, what Callsight
 * says of it, and what comes of it. `setUp` is the code before them, which connects to a server on loopback.
 */
export function expectCalls(makeProject, { dependencies, files, setUp, calls }) {
  const head = `import { attempt } from "./harness.js";\n${setUp}`;
  const lines = calls.map(([call, , outcome]) => `await attempt(() => ${call}, ${outcome !== "no answer"});`);
  const { node } = makeProject({
    ...files,
    "package.json": { type: "module", dependencies },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, outDir: "dist" } },
    "harness.ts": harness,
    "main.ts": [head, ...lines, "process.exit();"].join("\n"),
  });
  const report = node(["../node_modules/.bin/callsight", "check", "--format", "json"]);
  const { diagnostics } = JSON.parse(report.stdout);
  expect(node(["../node_modules/typescript/bin/tsc"])).toMatchObject({ status: 0 });
  const run = node(["dist/main.js"]);
  expect(run).toMatchObject({ status: 0 });
  const outcomes = run.stdout.split("\n");
  const verdictOn = (index) =>
    diagnostics
      .filter(({ file, line }) => file === "main.ts" && line === head.split("\n").length + 1 + index)
      .map(({ severity, code }) => `${severity} ${code}`)
      .join() || "clean";
  expect(calls.map(([call], index) => [call, verdictOn(index), outcomes[index]])).toEqual(calls);
}
