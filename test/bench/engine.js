import { fork } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { cases } from "./engine/cases.js";
import { peers } from "./engine/sides.js";
import { bundleSize } from "./engine/size.js";

const ROUNDS = 100;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const sides = [
  { title: "Callsight", side: "callsight" },
  { title: "Callsight, eval forbidden", side: "callsight", flags: ["--disallow-code-generation-from-strings"] },
  ...Object.keys(peers).map((side) => ({ title: side, side })),
  { title: "by hand", side: "byHand" },
];

/** The next message of a side's process, after sending it `message` if there is one. */
function answerOf(child, message) {
  return new Promise((resolve, reject) => {
    const failed = () => reject(new Error(`A side failed: ${child.spawnargs.join(" ")}`));
    child.once("exit", failed).once("message", (answer) => {
      child.off("exit", failed);
      resolve(answer);
    });
    if (message) child.send(message);
  });
}

/** The sides take short turns and each keeps its best, so that a busy moment of the machine counts against none. */
async function race(children) {
  for (const child of children) await answerOf(child, 100);
  const best = children.map(() => Object.keys(cases).map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, child] of children.entries()) {
      const times = await answerOf(child, 2);
      best[index] = times.map((time, column) => Math.min(time, best[index][column]));
    }
  }
  return best;
}

async function measure(engine, callsOfOthers) {
  const children = [];
  try {
    for (const { side, flags = [] } of sides) {
      const args = [side, pathToFileURL(engine).href, callsOfOthers];
      children.push(fork(here("engine/measure.js"), args, { execArgv: flags }));
      await answerOf(children.at(-1));
    }
    return await race(children);
  } finally {
    for (const child of children) child.kill();
  }
}

function printTimes(heading, best) {
  const ofPeers = best.filter((_, index) => sides[index].side in peers);
  const ratio = (time, column) => (time / Math.min(...ofPeers.map((times) => times[column]))).toFixed(2);
  const cell = (time, column) => `${time.toFixed(0)} ns ${ratio(time, column).padStart(6)}×`;
  const print = (title, cells) => console.log(title.padEnd(32) + cells.map((text) => text.padStart(18)).join(""));
  print(heading, Object.keys(cases));
  for (const [index, { title }] of sides.entries()) print(`  ${title}`, best[index].map(cell));
}

/**
 * Prints the time of a converted call by name on each side, its ratio to the fastest peer, and the bundle's size.
 * Throws where a side answers wrongly. `engine` is by default the file that Node loads for `callsight`.
 */
export async function run(engine = createRequire(import.meta.url).resolve("callsight")) {
  // While few entries have run, the optimiser fits a library's shared code to them, as it cannot in a busy application.
  printTimes("The other 200 entries used", await measure(engine, 300));
  printTimes("The other 200 entries idle", await measure(engine, 0));
  const size = bundleSize(join(dirname(engine), "../shared/index.js"));
  console.log(`createRegistry, reflect and t in a browser's bundle: ${size} bytes, minified and gzipped`);
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) await run(process.argv[2]);
