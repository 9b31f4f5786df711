/** What a component's framework does to the variables that its markup sees. */
export interface Markup {
  /** It sets props before the script runs, and runs parts of the script again later. */
  readonly rerunsScript: boolean;
  /** Its templates see the value of a ref in place of the ref. */
  readonly unwrapsRefs: boolean;
}

export function markupOf(file: string): Markup {
  return { rerunsScript: file.endsWith(".svelte"), unwrapsRefs: file.endsWith(".vue") };
}
