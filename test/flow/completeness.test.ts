// A search that says that it is complete may make an error. So each program here is run, and every value that arrives at
// `probe` has to be among the sources of a complete search.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { sourcesOf } from "../../server/analysis/flow/sources.js";
import { topScope } from "../../server/analysis/flow/values/value.js";
import { sharedProject, shown } from "./support.js";

const project = sharedProject({ "case.js": "" });

const take = "function take(v) { probe(v); }\ntake('a');";

/** In each program, "b" arrives in some way that is easy to overlook. */
const programs = {
  "a call through an alias": `${take} const other = take; other('b');`,
  call: `${take} take.call(null, 'b');`,
  apply: `${take} take.apply(null, ['b']);`,
  "bind with an argument": `${take} take.bind(null, 'b')();`,
  "Reflect.apply": `${take} Reflect.apply(take, null, ['b']);`,
  "a spread argument": `${take} take(...['b']);`,
  "a callback of forEach": `${take} ['b'].forEach(take);`,
  "a callback of Array.from": `${take} Array.from(['b'], take);`,
  "a callback of replace": `${take} 'b'.replace(/b/, take);`,
  "the second callback of then": `${take} Promise.resolve('a').then(() => { throw 'b'; }).then(null, take);`,
  "the handler of a rejection beside one of a result": `${take} const p = new Promise((yes, no) => { no('b'); yes('a'); }); p.then(() => {}, take);`,
  "a function in a list": `${take} for (const fn of [take]) fn('b');`,
  "a function in a table": `${take} const table = { take }; for (const key in table) table[key]('b');`,
  "a function in Object.values": `${take} Object.values({ take }).forEach((fn) => fn('b'));`,
  "a function that is returned": `${take} const get = () => take; get()('b');`,
  "a function as a default": `${take} function run(fn = take) { fn('b'); } run();`,
  "a function behind a condition": `${take} (Math.random() < 2 ? take : null)('b');`,
  "a function in a proxy": `${take} new Proxy(take, {})('b');`,
  "a function expression's own name":
    "const take = function again(v) { probe(v); if (v === 'a') again('b'); }; take('a');",
  "a method that is taken out":
    "const box = { take(v) { probe(v); } }; box.take('a'); const { take } = box; take('b');",
  "a method that a subclass calls":
    "class A { take(v) { probe(v); } } class B extends A { go() { super.take('b'); } } new A().take('a'); new B().go();",
  "a method that overrides":
    "class A { take(v) {} go() { this.take('b'); } } class B extends A { take(v) { probe(v); } } new B().take('a'); new B().go();",
  "a constructor that super calls":
    "class A { constructor(v) { probe(v); } } class B extends A { constructor() { super('b'); } } new A('a'); new B();",
  "an inherited constructor": "class A { constructor(v) { probe(v); } } class B extends A {} new A('a'); new B('b');",
  "a parameter that is assigned": "function take(v) { if (v === 'a') v = 'b'; probe(v); } take('a');",
  "a default parameter": "function take(v = 'b') { probe(v); } take('a'); take();",
  "a default for undefined": "function take(v = 'b') { probe(v); } take('a'); take(undefined);",
  "a default in a pattern": "function take({ v = 'b' }) { probe(v); } take({ v: 'a' }); take({});",
  "a default for a passed parameter":
    "function take(v = 'b') { probe(v); } function outer(w) { take(w); } outer('a'); outer();",
  "two functions that call each other":
    "function one(v, n) { if (n) two(v, n - 1); probe(v); } function two(w, n) { one(w, n); } one('a', 1); two('b', 0);",
  "arguments that change places": "function take(v, w, n) { probe(v); if (n) take(w, v, 0); } take('a', 'b', 1);",
  "an assignment in a closure": "let v = 'a'; const set = () => { v = 'b'; }; set(); probe(v);",
  "an assignment by an array pattern": "let v = 'a'; [v] = ['b']; probe(v);",
  "an assignment by an object pattern": "let v = 'a'; ({ v } = { v: 'b' }); probe(v);",
  "an assignment by a loop": "let v = 'a'; for (v of ['b']); probe(v);",
  "a logical assignment": "let v = 'a'; v &&= 'b'; probe(v);",
  "a var that is declared twice": "var v = 'a'; { var v = 'b'; } probe(v);",
  "a loop variable that is assigned": "for (let v of ['a']) { v = 'b'; probe(v); }",
  "a field written by Object.assign": "const box = { v: 'a' }; Object.assign(box, { v: 'b' }); probe(box.v);",
  "a field written under a computed key":
    "const box = { v: 'a' }; for (const key in box) box[key] = 'b'; probe(box.v);",
  "a field of an instance written from outside":
    "class A { v = 'a'; go() { probe(this.v); } } const a = new A(); a.v = 'b'; a.go();",
  "a field that a subclass declares again":
    "class A { v = 'a'; go() { probe(this.v); } } class B extends A { v = 'b'; } new B().go();",
  "a field written by Object.assign on this":
    "class A { v = 'a'; constructor(o) { Object.assign(this, o); } go() { probe(this.v); } } new A({ v: 'b' }).go();",
  "a static field written from outside": "class A { static v = 'a'; } A.v = 'b'; probe(A.v);",
  "a setter":
    "class A { #v = 'a'; set v(w) { this.#v = w; } go() { probe(this.#v); } } const a = new A(); a.v = 'b'; a.go();",
  push: "const list = ['a']; list.push('b'); for (const v of list) probe(v);",
  "push of a spread": "const list = ['a']; list.push(...['b']); list.forEach((v) => probe(v));",
  "push by apply": "const list = ['a']; list.push.apply(list, ['b']); list.forEach((v) => probe(v));",
  "push by the prototype": "const list = ['a']; Array.prototype.push.call(list, 'b'); list.forEach((v) => probe(v));",
  "push by a function": "const list = ['a']; const add = (l) => l.push('b'); add(list); list.forEach((v) => probe(v));",
  "push under a string": "const list = ['a']; list['push']('b'); list.forEach((v) => probe(v));",
  "push onto a filtered copy": "const list = ['a'].filter(Boolean); list.push('b'); list.forEach((v) => probe(v));",
  "push onto a spread copy": "const list = [...['a']]; list.push('b'); list.forEach((v) => probe(v));",
  "push onto a list in a field": "const box = { list: ['a'] }; box.list.push('b'); box.list.forEach((v) => probe(v));",
  "push onto a list in a map":
    "const map = new Map([['k', ['a']]]); map.get('k').push('b'); map.get('k').forEach((v) => probe(v));",
  "unshift before an index": "const list = ['a']; list.unshift('b'); probe(list[0]);",
  "shift before an index": "const list = ['a', 'b']; list.shift(); probe(list[0]);",
  splice: "const list = ['a']; list.splice(0, 1, 'b'); probe(list.at(0));",
  fill: "const list = ['a']; list.fill('b'); probe(list.at(0));",
  "a write to an index": "const list = ['a']; list[0] = 'b'; probe(list[0]);",
  "a chain of add": "const set = new Set(); set.add('a').add('b'); for (const v of set) probe(v);",
  "a chain of set": "const map = new Map(); map.set('j', 'a').set('k', 'b'); map.forEach((v) => probe(v));",
  "a map's keys": "const map = new Map([['b', 'a']]); for (const [v] of map) probe(v);",
  "a map's key in forEach": "new Map([['b', 'a']]).forEach((_, v) => probe(v));",
  "the this of forEach":
    "const list = ['a']; [1].forEach(function () { this.push('b'); }, list); list.forEach((v) => probe(v));",
  "a promise that catch mends":
    "async function get() { if (Math.random() < 2) throw 1; return 'a'; } get().catch(() => 'b').then((v) => probe(v));",
  "a chain of then": "Promise.resolve('a').then(() => 'b').then((v) => probe(v));",
  "a resolver that is kept":
    "let done; const p = new Promise((yes) => { done = yes; if (!done) yes('a'); }); done('b'); p.then((v) => probe(v));",
  "a return in finally": "function get() { try { return 'a'; } finally { return 'b'; } } probe(get());",
  "a function that is replaced": "function get() { return 'a'; } get = () => 'b'; probe(get());",
  "a method that is replaced": "const box = { get: () => 'a' }; box.get = () => 'b'; probe(box.get());",
  "a generator's yield": "function* all() { yield 'b'; return 'a'; } for (const v of all()) probe(v);",
};

test.each(Object.entries(programs))("a complete search does not overlook %s", async (_, program) => {
  const arrived = [];
  runInNewContext(program, { probe: (value) => arrived.push(value) });
  await new Promise(setImmediate);
  expect(arrived).toContain("b");
  const { evaluation, probed } = project.open("case.js", `${program}\nexport {};`);
  const { sources, isComplete } = sourcesOf(evaluation, { node: probed, scope: topScope });
  const found = sources.map(({ value }) => shown(value));
  // What a library hands over is a source that may be any value.
  if (isComplete && !found.includes("<opaque>")) expect(found).toContain("b");
});
