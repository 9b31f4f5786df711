import { runLimits } from "../model.js";

/**
 * The part of the child's program that stands in for the calls that the guard holds back, and notices who needs their
 * results. The guard calls `hold`, `noteHeld` and `interruption`.
 */
export const heldCalls: string = String.raw`
const held = new Set();
// The held calls whose results the program has asked for. The likeliest to be in the way comes first.
const needed = [];
// The errors with which the run stops the program's code. They are no faults of the program.
const interruptions = new WeakSet();
let wasInterrupted = false;
let hasChosenReadHeld = false;
let hasExited = false;

function interruption(message) {
  const error = new Error(message);
  interruptions.add(error);
  wasInterrupted = true;
  return error;
}

function noteHeld(text, place) {
  const located = place ? text + " at " + relative(process.cwd(), place.file) + ":" + place.line : text;
  if (held.size >= ${runLimits.heldCalls} || held.has(located)) return located;
  held.add(located);
  say("Held back " + located + ".");
  saveProgress();
  return located;
}

function need(call, isInTheWay) {
  if (isInTheWay) needed.unshift(call);
  else if (needed.length < ${runLimits.heldCalls}) needed.push(call);
  else return;
  saveProgress();
}

// Allowing the chosen name would start it twice, so that is never proposed.
function callToAllow() {
  return needed.find((call) => call.name !== name);
}

function describeCall(called, given) {
  const options = { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 40 };
  const list = given.map((each) => inspect(each, options)).join(", ").replace(/\s+/g, " ");
  return String(called) + "(" + (list.length > 80 ? list.slice(0, 80) + "…" : list) + ")";
}

// Gives what the program gets in place of a result. To await it is to wait for ever, and to read it is an error, so that
// the program does not go on with a made-up value.
function hold(called, given, place) {
  const text = describeCall(called, given);
  const call = { name: String(called), text: noteHeld(text, place) };
  const refuse = () => {
    need(call, true);
    const message = "The result of " + call.text + " is needed, but the run held that call back.";
    if (permission.getStore() !== "chosen") throw interruption(message);
    hasChosenReadHeld = true;
    throw new Error(message);
  };
  const get = (_, key) => {
    if (!["then", "catch", "finally"].includes(key) || permission.getStore() === "chosen") refuse();
    return (...handlers) => {
      if (key === "then") need(call, false);
      return pendingFor(call)[key](...handlers);
    };
  };
  return new Proxy({ [inspect.custom]: () => "[held back: " + text + "]" }, { get, has: refuse, ownKeys: refuse });
}

// A promise that never settles. While modules load, it looks whether the loading is among those who wait for it. V8 tells
// that in the stack of a promise's callback, which goes on with the functions that await the promise.
function pendingFor(call, pause = nextTurn()) {
  return pause.then(() => {
    if (onStall === undefined) return new Promise(() => {});
    if (!callers().some((frame) => frame.getFunctionName() === loadModule.name)) {
      return pendingFor(call, sleep(50, undefined, { ref: false }));
    }
    need(call, true);
    onStall(call);
    return new Promise(() => {});
  });
}`;
