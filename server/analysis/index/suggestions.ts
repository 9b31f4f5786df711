import { nearest, within } from "../../../shared/analysis.js";
import { wordsIn } from "../syntax/words.js";
import type { Names, View } from "./name-index.js";

/**
 * The registered name that an unknown one most likely stands for: one that it is a typo of, or else one that shares
 * its words. One that nothing calls comes first, since its caller is probably the one at fault.
 */
export function suggestionFor(names: Names, view: View, name: string): string | undefined {
  return names.chooseName(view, (known) => byTypo(names, view, name, known) ?? byWords(names, view, name, known));
}

function isCalled(names: Names, view: View, name: string): boolean {
  return (["call", "mention"] as const).some((role) => names.uses(view, role, name).length > 0);
}

function byTypo(names: Names, view: View, name: string, known: readonly string[]): string | undefined {
  const best = nearest(name, known);
  if (best === undefined || !isCalled(names, view, best)) return best;
  return known.find((each) => each !== name && within(name, 0, each, 0, 1) && !isCalled(names, view, each)) ?? best;
}

function byWords(names: Names, view: View, name: string, known: readonly string[]): string | undefined {
  const wanted = new Set(wordsIn(name));
  const [longest = ""] = [...wanted].sort((a, b) => b.length - a.length);
  const candidates = known.flatMap((candidate) => {
    if (wanted.size < 2 || candidate === name || !candidate.toLowerCase().includes(longest)) return [];
    const words = new Set(wordsIn(candidate));
    const shared = [...wanted].filter((word) => words.has(word)).length;
    const likeness = shared / (wanted.size + words.size - shared);
    if (shared < 2 || likeness < 0.5) return [];
    const isInUse = isCalled(names, view, candidate);
    // A name that is in use and differs in a word is a sibling, and no likely replacement.
    return isInUse && likeness < 0.75 ? [] : [{ candidate, score: likeness + (isInUse ? 0 : 0.25) }];
  });
  return candidates.sort((a, b) => b.score - a.score)[0]?.candidate;
}

/** The registered name that an unknown one is all but certain to be a slip for, even where unseen names exist. */
export function slipFor(names: Names, view: View, name: string): string | undefined {
  return names.chooseName(view, (known) =>
    nearest(
      name,
      known.filter((each) => isSlip(name, each)),
    ),
  );
}

/** Where unseen names exist, two edits already lead from one real name to another, and so does a changed number. */
function isSlip(name: string, known: string): boolean {
  const withoutDigits = (text: string): string => text.replace(/\d+/g, "0");
  return within(name.toLowerCase(), 0, known.toLowerCase(), 0, 1) && withoutDigits(name) !== withoutDigits(known);
}
