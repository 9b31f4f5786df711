import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import fc from "fast-check";
import { writeFiles } from "../support/project.js";
import { type Pick, versions } from "./series-files.js";

/** Whoever follows the workspace. Names are relative to its root. */
export interface Follower {
  type(name: string, text: string): unknown;
  close(name: string): unknown;
  changedOnDisk(names: string[]): unknown;
}

const names = Object.keys(versions);
const code = names.filter((name) => /\.(?:ts|js|vue)$|\/data\.json$/.test(name));

/** A seeded series of the things that a user does to a workspace. */
export class Series {
  readonly buffers = new Map<string, string>();
  readonly history: string[] = [];
  readonly #pick: Pick;
  /** The open files that have been on disk since they were last typed in. */
  readonly #saved = new Set<string>();

  constructor(seed: number) {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 });
    this.#pick = (...items) => items[(numbers.pop() ?? 0) % items.length] as (typeof items)[number];
  }

  firstFiles(): Record<string, string> {
    return Object.fromEntries(names.map((name) => [name, this.#version(name)]));
  }

  /** The open texts, without those whose file has been moved or deleted. */
  countedBuffers(root: string) {
    return new Map([...this.buffers].filter(([name]) => !this.#saved.has(name) || existsSync(`${root}/${name}`)));
  }

  /** Most steps edit, create or delete code. A change of settings has everything read anew, which would hide what is stale. */
  async step(root: string, follower: Follower) {
    const pick = this.#pick;
    const isEdit = pick(true, true, true, true, true, true, true, false);
    const action = isEdit
      ? pick(
          "type",
          "type",
          "type",
          "write",
          "write",
          "break",
          "shift",
          "save",
          "close",
          "delete",
          "restore",
          "restore",
        )
      : pick("write", "write", "break", "delete", "rename", "move folder", "switch branch");
    const exists = (each: string) => existsSync(`${root}/${each}`);
    const name = ["save", "close"].includes(action)
      ? pick(...this.buffers.keys())
      : pick(...(isEdit ? code : names).filter((each) => action !== "restore" || !exists(each)));
    if (name === undefined) return;
    for (const each of this.buffers.keys()) if (exists(each)) this.#saved.add(each);
    this.history.push(`${action} ${name}`);
    const current = this.buffers.get(name) ?? (exists(name) ? readFileSync(`${root}/${name}`, "utf8") : "");
    const write = (files: Record<string, string>) => {
      writeFiles(root, files);
      return follower.changedOnDisk(Object.keys(files));
    };
    const type = (text: string) => {
      this.buffers.set(name, text);
      this.#saved.delete(name);
      return follower.type(name, text);
    };
    const move = (from: string, to: string) => {
      if (!exists(from) || from === to) return;
      renameSync(`${root}/${from}`, `${root}/${to}`);
      return follower.changedOnDisk([from, to]);
    };
    switch (action) {
      case "type":
        return type(this.#version(name));
      case "write":
      case "restore":
        return write({ [name]: this.#version(name) });
      case "shift":
        return type(`\n${current}`);
      case "break": {
        const at = Math.floor((current.length * pick(3, 5, 6, 7, 8, 9)) / 10);
        const text = current.slice(0, at) + pick("`", "/*", "(", "{", '"', "}") + pick("", current.slice(at));
        return isEdit ? type(text) : write({ [name]: text });
      }
      case "save":
        return write({ [name]: current });
      case "close":
        this.buffers.delete(name);
        return follower.close(name);
      case "delete":
        rmSync(`${root}/${name}`, { force: true });
        return follower.changedOnDisk([name]);
      case "rename":
        return move(name, name.replace(/[^/]*\.ts$/, pick("moved.ts", "spare.ts", "more.ts")));
      case "move folder":
        return exists("site") === exists("web")
          ? undefined
          : exists("site")
            ? move("site", "web")
            : move("web", "site");
      default: {
        const changed = names.filter((each) => !exists(each) || pick(true, false, false));
        return write(Object.fromEntries(changed.map((each) => [each, this.#version(each)])));
      }
    }
  }

  #version(name: string): string {
    return versions[name]?.(this.#pick) ?? "";
  }
}
