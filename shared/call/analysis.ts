export { countProblem, judgeCall, judgeValue, passedParameters } from "../verdict/judge.js";
export type { CallOptions } from "./options.js";
export { inject, type Resolver, receiver, resolve } from "./resolvers.js";
