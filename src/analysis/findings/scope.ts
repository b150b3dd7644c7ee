// A kind of request, such as those for two routes on one server.
import { formatCount } from '../../common/wording';
import type { RequestTable } from '../../table/request-table';
import { keep, withKey } from '../row-predicates';
import type { Rows } from '../rows';
import { requestsByKey, sizeOf } from '../weights';
import type { CauseField } from './cause-fields';

export interface Cause {
  field: string;
  value: string;
  /** The value's share of the affected requests, and of the rest, where that says something. */
  inside: number | null;
  outside: number | null;
}

/** The field has one of the keys, which are in order of importance. */
export interface Condition {
  field: CauseField;
  keys: number[];
}

/** All conditions hold. With none it is everything. */
export type Scope = Condition[];

const RELATIONS = new Map(
  Object.entries({
    route: 'for',
    resource: 'for',
    server: 'on server',
    client: 'from',
    network: 'from',
    user: 'from user',
    agent: 'from agent',
    bot: 'from',
    host: 'for host',
    site: 'for site',
    port: 'on port',
    file: 'in',
  }),
);
const MAX_LISTED = 3;
const MAX_CAUSES = 5;

export function within(scope: Scope, rows: Rows): Rows {
  const tests = scope.map(({ field, keys }) => {
    const wanted = new Uint8Array(field.size);
    for (const key of keys) wanted[key] = 1;
    return withKey(field.keys, wanted);
  });
  return tests.length === 0 ? rows : keep(rows, tests);
}

export const holds = (scope: Scope, row: number): boolean =>
  scope.every(({ field, keys }) => keys.includes(field.keys[row]));

/** The same for the same kind of request, whichever thread gave out the keys. */
export const scopeName = (scope: Scope): string =>
  scope
    .map(({ field, keys }) => JSON.stringify([field.name, keys.map((key) => field.label(key)).sort()]))
    .sort()
    .join();

export function listed(names: string[]): string {
  const shown =
    names.length > MAX_LISTED
      ? [...names.slice(0, MAX_LISTED), `${formatCount(names.length - MAX_LISTED)} more`]
      : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}` : shown.join();
}

/** To follow "requests": " for /pay on server WEB02". */
export const scopeText = (scope: Scope): string =>
  scope
    .map(({ field, keys }) => ` ${RELATIONS.get(field.name) ?? `with ${field.name}`} ${listed(keys.map(field.shown))}`)
    .join('');

/** The scope's values, each with its share of the affected rows and of the others. */
export function causesOf(table: RequestTable, scope: Scope, affected: Rows, others: Rows): Cause[] {
  return scope.flatMap(({ field, keys }) => {
    const [inside, outside] = [affected, others].map((rows) => {
      const [byKey, all] = [requestsByKey(table, rows, field), sizeOf(table, rows).requests];
      return (key: number): number | null => (all > 0 ? byKey[key] / all : null);
    });
    return keys
      .slice(0, MAX_CAUSES)
      .map((key) => ({ field: field.name, value: field.label(key) ?? '', inside: inside(key), outside: outside(key) }));
  });
}
