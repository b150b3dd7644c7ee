// A record's values by what they mean, wherever they are kept.
import type { ColumnSource } from '../../fields/catalogue';
import type { NamedDialect, RecordValue } from '../dialects/dialect';
import { parameterOf } from '../values/query-string';

const URL_PARTS = /^(?:[a-z][a-z0-9+.-]*:\/\/(?:[^/?#]*@)?([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i;
const OPERATION_PARTS = /^(?:([A-Z]+) )?([^?]*)/;
/** Such as "GET /orders?id=1 HTTP/1.1", which is how nginx and others log the URL. */
const REQUEST_LINE = /^([A-Z]+) (\S+)(?: HTTP\/[\d.]+)?$/;
/** Of a list such as `a:1, b:2` or `[::1]:80`, without its port. */
const FIRST_ADDRESS = /^\[([^\]]*)|^([^,\s:]*):[^,\s:]*(?![^,\s])|^([^,\s]*)/;

export const isMissing = (value: unknown): boolean =>
  value === undefined || value === null || value === '' || value === '-';

export function textOf(value: unknown): string | null {
  if (isMissing(value)) return null;
  // The table keeps UTF-8, which cannot hold half a surrogate pair.
  if (typeof value === 'string') return value.toWellFormed();
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : null;
}

export abstract class RecordValues<Dialect extends NamedDialect = NamedDialect> {
  private derived: Partial<Record<RecordValue, string>> | undefined;

  constructor(readonly dialect: Dialect) {}

  /** As its producer wrote it, of any type. Undefined if it is missing. */
  abstract raw(name: RecordValue): unknown;

  /** By a column's name or a path, in lower case. */
  abstract logged(name: string): unknown;

  text(source: ColumnSource | { field: RecordValue }): string | null {
    if ('logged' in source) return textOf(this.logged(source.logged));
    if ('parameter' in source) return parameterOf(this.text({ field: 'query' }), source.parameter);
    const { field } = source;
    const forwarded = field === 'client' && textOf(this.raw('forwarded'));
    const first = forwarded && textOf(FIRST_ADDRESS.exec(forwarded)?.slice(1).join(''));
    const text = first || textOf(this.raw(field) ?? (this.derived ??= this.derive())[field]);
    return field === 'query' && text?.startsWith('?') ? textOf(text.slice(1)) : text;
  }

  private derive(): Partial<Record<RecordValue, string>> {
    const [url, operation] = [this.raw('url'), this.raw('operation')];
    const [, method, name] = (typeof operation === 'string' && OPERATION_PARTS.exec(operation)) || [];
    if (typeof url !== 'string') return { method, resource: name };
    const [, verb = method, target = url] = REQUEST_LINE.exec(url) ?? [];
    // Serilog may put each part of a URL in quotes.
    const [, host, path, query] = URL_PARTS.exec(target[0] === '"' ? target.replaceAll('"', '') : target) ?? [];
    return { method: verb, host, resource: path || '/', query };
  }
}
