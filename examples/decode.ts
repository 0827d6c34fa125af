// #region core
/** Returns the value if it is a T, and throws if not. `path` says where in the data it is. */
export type Decoder<T> = (value: unknown, path?: string) => T;

function refuse(path: string, wanted: string, value: unknown): never {
  throw new TypeError(`${path}: expected ${wanted}, got ${JSON.stringify(value)}`);
}

export const text: Decoder<string> = (value, path = "$") =>
  typeof value === "string" ? value : refuse(path, "text", value);

export const number: Decoder<number> = (value, path = "$") =>
  typeof value === "number" ? value : refuse(path, "a number", value);
// #endregion

// #region list
export function list<T>(item: Decoder<T>): Decoder<T[]> {
  return (value, path = "$") => {
    if (!Array.isArray(value)) refuse(path, "a list", value);
    return value.map((each, index) => item(each, `${path}[${index}]`));
  };
}
// #endregion

// #region record
export function record<T>(fields: { [Key in keyof T]: Decoder<T[Key]> }): Decoder<T> {
  return (value, path = "$") => {
    if (typeof value !== "object" || value === null) refuse(path, "an object", value);
    const result: Partial<T> = {};
    for (const key in fields) {
      result[key] = fields[key](Reflect.get(value, key), `${path}.${key}`);
    }
    return result as T;
  };
}
// #endregion
