// Applies a dialect to a JSON record.
import type { Json } from '../../common/json';
import type { JsonDialect, RecordValue } from '../dialects/dialect';
import { findValue, firstItem, valueAt } from './json-paths';
import { isMissing, RecordValues } from './record-values';

interface Path {
  keys: string[];
  whole: string;
  lowerCase: string;
}

const splitPaths = new WeakMap<string[], Path[]>();

function pathsOf(texts: string[]): Path[] {
  let paths = splitPaths.get(texts);
  if (!paths) {
    paths = texts.map((whole) => ({ keys: whole.split('.'), whole, lowerCase: whole.toLowerCase() }));
    splitPaths.set(texts, paths);
  }
  return paths;
}

export class JsonValues extends RecordValues<JsonDialect> {
  readonly body: unknown;

  constructor(
    readonly json: Json,
    dialect: JsonDialect,
  ) {
    super(dialect);
    for (const name of dialect.bodies ?? []) this.body ??= json[name];
  }

  get hasSign(): boolean {
    const { sign } = this.dialect;
    return sign !== undefined && pathsOf(sign).every((path) => !isMissing(this.at(path)));
  }

  raw(name: RecordValue): unknown {
    const paths = this.dialect.paths[name];
    if (!paths) return undefined;
    for (const path of pathsOf(paths)) {
      const value = this.at(path);
      if (!isMissing(value)) return value;
    }
    return undefined;
  }

  logged(name: string): unknown {
    return findValue(this.json, name);
  }

  private at({ keys, whole, lowerCase }: Path): unknown {
    const { body, json } = this;
    const value = firstItem(valueAt(body, keys) ?? valueAt(json, keys));
    if (value !== undefined || !this.dialect.looseKeys) return value;
    return Object.hasOwn(json, whole)
      ? firstItem(json[whole])
      : (findValue(body, lowerCase) ?? findValue(json, lowerCase));
  }
}
