/**
 * Every file that the server reads or edits, so it has to know their unsaved text. They go by name, because the
 * language of a `.vue` file depends on which other extensions are installed.
 */
export const analysedFiles: string = "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro,html,htm,json,rs}";
