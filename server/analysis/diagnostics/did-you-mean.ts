/** The end of a message that suggests a name. It is empty where there is none to suggest. */
export function didYouMean(name: string | undefined): string {
  return name === undefined ? "" : `; did you mean ${JSON.stringify(name)}?`;
}
