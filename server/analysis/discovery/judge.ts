// Which names of a discovered registry deserve a warning. Finished code holds few such faults, and correct names can be
// one letter apart, so a name is reported only where the workspace spells it nowhere but at the registries' own sites.

import * as ts from "typescript/ast";
import { didYouMean, nearest } from "../../../shared/analysis.js";
import { propertiesOf } from "../flow/values/members.js";
import { NamePattern } from "../index/name-pattern.js";
import type { Suspicion } from "../index/records.js";
import { withoutComments, wordOffsets } from "../store/word-search.js";
import { isInJavaScript, placeOf, unwrap } from "../syntax/nodes.js";
import { isWithin, type Place } from "../syntax/place.js";
import { isDistinctive } from "../syntax/words.js";
import { NameSet } from "./company.js";
import { type Candidate, countAmong, type Found, textsOf } from "./found.js";
import type { Reader } from "./reader.js";

/** With this many other names that all have a handler, the one without is odd although it is near none. */
const leastCompany = 12;

/** How a name has to stand in a text to count: as the first argument of a call, as a string, or in any way. A key always does. */
type Standing = "passed" | "quoted" | "anyhow";

export class Judge {
  readonly #registered: NameSet;
  readonly #called: NameSet;

  constructor(
    private readonly reader: Reader,
    private readonly found: Found,
    /** Where each name stands at a site of any discovered registry. */
    private readonly placesOf: (name: string) => readonly Place[],
  ) {
    this.#registered = new NameSet(textsOf(found.registrations), found.foldsCase);
    this.#called = new NameSet(textsOf(found.calls), found.foldsCase);
  }

  ofCall(call: Candidate): Suspicion | undefined {
    const { found } = this;
    const [name, other] = call.names;
    if (!name) return this.#ofConstant(call);
    const { text } = name;
    if (found.reports === "none" || other || call.unknowns.length > 0 || text === "") return undefined;
    if (this.#registered.has(text)) return undefined;
    const patterns = found.registrations.flatMap(({ unknowns }) => unknowns);
    const computed = patterns.filter((pattern) => pattern.matches(text));
    if (isMeantBy(patterns, text)) return undefined;
    const passed = textsOf(found.calls.filter(({ word }) => word === call.word));
    const matching = countAmong(passed, this.#registered);
    const evidence = `${matching} of the ${passed.size} names passed to ${call.word} ${matching === 1 ? "has" : "have"} one`;
    const suspicion = (meant: string | undefined): Suspicion => ({
      place: name.place,
      message: `no ${found.isBus ? "listener" : "handler"} was found for ${JSON.stringify(text)} (${evidence})${didYouMean(meant)}`,
      meant,
    });

    const isClosed = found.reports === "all" && computed.length === 0;
    const unexplained = [...passed].filter((each) => !this.#registered.has(each) && !isMeantBy(patterns, each));
    const isPlausible = unexplained.length <= Math.max(3, 0.2 * passed.size);
    if (isClosed && isPlausible && !this.#standsElsewhere(text, found.basis === "library" ? "passed" : "anyhow"))
      return suspicion(nearest(text, textsOf(found.registrations)));
    const known = [
      ...this.#registered.near(text),
      ...(found.isBus || found.hasUnseenNames ? this.#called.near(text) : []),
    ];
    const meant = known.find((each) => isSlip(text, each));
    if (meant !== undefined) return this.#standsElsewhere(text, "quoted") ? undefined : suspicion(meant);
    const isOddOne =
      !found.isBus &&
      !found.hasUnseenNames &&
      computed.length === 0 &&
      matching >= leastCompany &&
      passed.size - matching <= 0.1 * passed.size;
    // `foldToLevel1` is the kind of name that a loop registers.
    return isOddOne && !/\d/.test(text) && !this.#standsElsewhere(text, "anyhow") ? suspicion(undefined) : undefined;
  }

  /** A listener for a name that nothing sends, beside one that is sent. */
  ofListener({ names: [name, other] }: Candidate): Suspicion | undefined {
    const { found } = this;
    if (!found.isBus || !name || other || this.#called.has(name.text)) return undefined;
    const { text } = name;
    const patterns = found.calls.flatMap(({ unknowns }) => unknowns).filter((pattern) => pattern.matches(text));
    if (isMeantBy(patterns, text)) return undefined;
    const seesAllSenders = found.basis === "library" && patterns.length === 0;
    const meant = this.#called.near(text).find((sent) =>
      this.#registered.has(sent)
        ? isSlip(text, sent)
        : // Where neither name has its counterpart, a slip is reported at the sender, and `redraw` for `redrawn` here.
          seesAllSenders && !isSlip(text, sent) && sent.startsWith(text),
    );
    if (meant === undefined || this.#standsElsewhere(text, "quoted")) return undefined;
    const message = `nothing was found that sends ${JSON.stringify(text)}${didYouMean(meant)}`;
    return { place: name.place, message, meant };
  }

  /** `commands.ADD_HSAPE` is `undefined`. In TypeScript, the compiler says so itself. */
  #ofConstant({ nameNode }: Candidate): Suspicion | undefined {
    const access = unwrap(nameNode);
    if (!ts.isPropertyAccessExpression(access) || !isInJavaScript(access)) return undefined;
    const constants = this.reader.valueOf(access.expression);
    if (constants.kind !== "object") return undefined;
    const { known } = propertiesOf(this.reader.evaluation, constants);
    const key = access.name.text;
    const meant = known.has(key) ? undefined : new NameSet(known.keys()).near(key).find((each) => isSlip(key, each));
    const place = placeOf(access.name);
    if (meant === undefined || this.#standsElsewhere(key, "anyhow", [place])) return undefined;
    return {
      place,
      message: `${access.expression.getText()} has no member ${JSON.stringify(key)}${didYouMean(meant)}`,
    };
  }

  #standsElsewhere(name: string, how: Standing, places = this.placesOf(name)): boolean {
    return standsElsewhere(this.reader, name, how, places);
  }
}

/** Whether a name is listed as external, or stands outside some places, where unread code may register or send it. */
export function standsElsewhere({ files }: Reader, name: string, how: Standing, places: readonly Place[]): boolean {
  const external = files.configs().flatMap(({ externalNames = [] }) => externalNames);
  if (external.some((pattern) => NamePattern.parse(pattern).matches(name))) return true;
  // The key of "cart/add" is `add`, in a module that may not have been read whole.
  const word = how === "quoted" ? name : name.replace(/^.*\//, "");
  const standsIn = (file: string): boolean => {
    const whole = files.text(file) ?? "";
    // In markup, `//` and `/*` start no comment.
    const text = whole.includes(word) && !files.embedded(file) ? withoutComments(whole) : whole;
    return [...wordOffsets(text, word)].some((start) => {
      const end = start + word.length;
      // A string may list several names, or give one a suffix, as in "load.preview".
      const isQuoted = /["'`]/.test(text.charAt(start - 1)) || /["'`]/.test(text.charAt(end));
      const isKey = /[:(]/.test(text.charAt(end)) && (word !== name || isDistinctive(name));
      const from = end - name.length;
      const isPassed = text.startsWith(name, from) && /\(\s*["'`]$/.test(text.slice(Math.max(0, from - 40), from));
      const counts = how === "anyhow" || isKey || (how === "passed" ? isPassed : isQuoted);
      return counts && !places.some((place) => isWithin({ file, start, end }, place));
    });
  };
  // Listing the generated and ignored files takes every import of the workspace, so they come last.
  return files.written().some(standsIn) || files.silent().some(standsIn);
}

/**
 * Whether two names that are one edit apart differ as a slip of the fingers makes them. Real siblings differ in a digit
 * or at the edge of a word: `load` and `loads`, `getSize` and `setSize`, `moveX` and `moveY`.
 */
export function isSlip(name: string, known: string): boolean {
  const [a, b] = [name.toLowerCase(), known.toLowerCase()];
  if (a === b || a.replace(/\d/g, "") === b.replace(/\d/g, "")) return false;
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  if (a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at]) return a.length >= 3;
  const longer = name.length >= known.length ? name : known;
  const isInner = (index: number): boolean =>
    /^(?:[a-z]{2}|[A-Z]{2}|[A-Z][a-z])$/.test(longer.slice(index - 1, index + 1));
  return at > 0 && longer.length >= 6 && isInner(at) && isInner(at + 1);
}

/** A computed name with text of its own, such as `zoom${level}`, is there for just the names that fit it. */
function isMeantBy(patterns: readonly NamePattern[], name: string): boolean {
  return patterns.some((pattern) => String(pattern) !== "*" && pattern.matches(name));
}
