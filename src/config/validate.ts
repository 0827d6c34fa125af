import { z } from "zod";
import { UsageError } from "../errors.ts";
import { suggest } from "../suggest.ts";

/** One thing wrong with a piece of settings, and the keys that lead to it. */
export interface Complaint {
  path: (string | number)[];
  message: string;
  hint?: string;
}

/** The keys that `schema` accepts in the object at `path`. */
function keysAt(schema: z.core.$ZodType | undefined, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodObject) {
    return path.length ? keysAt(schema.shape[String(path[0])], path.slice(1)) : Object.keys(schema.shape);
  }
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodPipe) return [schema.in, schema.out].flatMap((end) => keysAt(end, path));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  const definition = schema?._zod.def;
  return definition && "innerType" in definition ? keysAt(definition.innerType as z.core.$ZodType, path) : [];
}

/** Puts a schema's findings in the author's terms, with a suggestion for each misspelt key. */
export function complaintsOf(schema: z.ZodType, error: z.ZodError): Complaint[] {
  return error.issues.flatMap((issue): Complaint[] => {
    const path = issue.path as Complaint["path"];
    if (issue.code !== "unrecognized_keys") {
      const text = issue.message.replace(/^Invalid \w+: /, "");
      return [{ path, message: path.length ? `\`${path.join(".")}\`: ${text}` : text }];
    }
    const known = keysAt(schema, path);
    return issue.keys.map((key) => {
      const meant = suggest(key, known);
      const parent = known.find((name) => keysAt(schema, [...path, name]).includes(key));
      const fix = parent ? `${parent}: { ${key}: … }` : meant;
      return {
        path: [...path, key],
        message: `unknown key \`${[...path, key].join(".")}\``,
        hint: fix ? `Did you mean \`${fix}\`?` : `The keys here are ${known.join(", ")}.`,
      };
    });
  });
}

/** Returns validated settings, or throws one error that lists all that is wrong with them. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const complaints = complaintsOf(schema, parsed.error);
  throw new UsageError(
    `${source}: ${complaints.map(({ message }) => message).join("; ")}`,
    complaints.flatMap(({ hint }) => hint ?? []).join(" ") || undefined,
  );
}
