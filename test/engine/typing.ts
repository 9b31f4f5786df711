// Compiled, and never run, by typing.test.ts.
import { convert, createRegistry, type Infer, reflect, type Type, t } from "../../shared/index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const user = t.object({ id: t.int64, name: t.string.optional(), role: t.enum(["a", "b"]).default("a") });
exactly<{ id: bigint; role: "a" | "b"; name?: string | undefined }>()(convert(0, user));
exactly<[number, (string | undefined)?, ...boolean[]]>()(
  convert(0, t.tuple([t.int, t.string.optional(), t.rest(t.boolean)])),
);
exactly<Map<string, (number | Date | null)[]>>()(
  convert(0, t.map(t.string, t.array(t.union([t.int, t.date]).nullable()))),
);
exactly<RegExp>()(convert(0, t.instance(RegExp)));
exactly<unknown>()(createRegistry().call("f"));
exactly<number>()(createRegistry().call<number>("f"));

interface Tree {
  children: Tree[];
}
const tree: Type<Tree> = t.object({ children: t.array(t.lazy(() => tree)) });
exactly<Tree>()(convert(0, tree));

const inline = reflect(
  (first, second, ...others) => {
    exactly<Infer<typeof user>>()(first);
    exactly<number>()(second);
    exactly<string[]>()(others);
    return second;
  },
  [user, t.int.default(1), t.rest(t.string)],
);
exactly<number>()(inline("anything"));

declare function repeat(text: string, count?: number): string;
reflect(repeat, [t.string, t.int.optional()]);
reflect(repeat, [t.string]);
// @ts-expect-error: the first parameter is no number
reflect(repeat, [t.int]);
// @ts-expect-error: a required parameter has no type
reflect(repeat, []);
// @ts-expect-error: a required parameter may be left out
reflect(repeat, [t.string.optional()]);
// @ts-expect-error: the default does not have the type
t.int.default("1");
