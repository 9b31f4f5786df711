export { countProblem, judgeCall, judgeValue } from "../verdict/judge.js";
