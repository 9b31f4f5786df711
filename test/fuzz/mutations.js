import { CallsightError } from "callsight";
import fc from "fast-check";

const troublemakers = [
  ...["", " ", "\n", "\0", "\ud800", "\udc00", "😀", "İ", "ß", "\u0301", "\u00a0", "\ufeff", "٣", "\\", '"', "$&"],
  ...["__proto__", "constructor", "toString", "0", "-", "99999999999999999999", "1e999"],
];

/** Valid samples with tokens put in, cut out, repeated and swapped; strings of the grammar's tokens; and noise. */
export function textsLike(samples) {
  const tokensOf = (text) => text.match(/\d+|[a-z]+|./gis) ?? [];
  const token = fc.oneof(fc.constantFrom(...samples.flatMap(tokensOf)), fc.constantFrom(...troublemakers));
  const edit = fc.tuple(fc.nat(), fc.nat(2), token, fc.constantFrom(0, 1, 1, 1, 2, 300));
  const mutated = fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 })).map(([sample, edits]) => {
    const tokens = tokensOf(sample);
    for (const [at, cut, added, times] of edits) tokens.splice(at % (tokens.length + 1), cut, added.repeat(times));
    return tokens.join("");
  });
  return fc.oneof(
    { arbitrary: mutated, weight: 5 },
    { arbitrary: fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join("")), weight: 2 },
    { arbitrary: fc.string({ unit: "binary" }), weight: 1 },
  );
}

/** The value, or the code of the engine's error. Any other error is thrown on. */
export function outcomeOf(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof CallsightError)) throw error;
    return { code: error.code, message: error.message };
  }
}
