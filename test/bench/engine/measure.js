// One side, in a process of its own. It answers each message with its nanoseconds for each case.
import { deepStrictEqual, throws } from "node:assert";
import { Bench } from "tinybench";
import { cases, others } from "./cases.js";
import { byHand, callsight, peers } from "./sides.js";

/** Reading the clock takes as long as a call, so calls are timed by the thousand. */
const BATCH = 1000;

const [side, engine, callsOfOthers] = process.argv.slice(2);
const registry = await { ...peers, callsight, byHand }[side](engine);
for (const { name, fn, parameters } of [...others, ...Object.values(cases)]) registry.register(name, fn, parameters);
for (let turn = 0; turn < callsOfOthers; turn++) for (const { name, input } of others) registry.call(name, ...input());

function prepare({ name, call, expected, refused }) {
  let result;
  const batch = () => {
    for (let turn = 1; turn <= BATCH; turn++) result = call(registry, turn);
  };
  return (time) => {
    const [task] = new Bench({ time, iterations: 5, warmup: false, throws: true }).add(name, batch).runSync();
    deepStrictEqual(result, expected(BATCH));
    for (let turn = 0; turn < 64; turn++) deepStrictEqual(call(registry, turn), expected(turn));
    throws(() => registry.call(name, ...refused));
    return (task.result.latency.p50 * 1e6) / BATCH;
  };
}

const timers = Object.values(cases).map(prepare);
process.on("message", (milliseconds) => process.send(timers.map((time) => time(milliseconds))));
process.send("ready");
