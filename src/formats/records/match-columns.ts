// Tells from the names of its columns what a table holds. The hard thing is that a query picks any of them, so that a
// table of requests may have three, and a table of something else the same three.
import type { NamedDialect, RecordValue } from '../dialects/dialect';
import { OTHER_EXPORTS, TOTAL_WORDS } from '../dialects/other-telemetry';
import { TABLE_DIALECTS } from '../dialects/tables';
import { columnKey, likelyColumn, MAIN_FIELDS, wordsOf, type MainField } from './likely-columns';

export interface Match {
  dialect: NamedDialect;
  /** The dialect's paths, as the table spells those that it has. */
  paths: NamedDialect['paths'];
  /** The others that fit as well, with another unit. */
  rivals: NamedDialect[];
}

export const GIVEN_BY: Record<MainField, RecordValue[]> = {
  time: ['time', 'date'],
  url: ['resource', 'url', 'operation'],
  status: ['status', 'success'],
  duration: ['ms'],
};

/** Tables of all kinds have these, so they prove nothing. */
export const PLAIN_WORDS =
  /^(date|time|timestamp|datetime|name|url|host|method|status|success|duration|bytes|type|category)$/;

const OTHER_COLUMNS = OTHER_EXPORTS.map((kind) => ({
  ...kind,
  patterns: kind.columns.map((column) => new RegExp(`^(${column})$`, 'i')),
}));

const TOTAL_WORD = new RegExp(`^(${TOTAL_WORDS})$`);
/** Nobody groups by more of a request's values. */
export const MAX_KEYS = 5;

function pathsAmong({ paths }: NamedDialect, byKey: Map<string, string[]>): NamedDialect['paths'] {
  const entries = Object.entries(paths).map(([value, own]) => {
    const names = new Set(own.flatMap((path) => byKey.get(columnKey(path)) ?? []));
    // Beside TimeGenerated, Time is a time of day.
    if (value === 'time' && names.has('TimeGenerated')) names.delete('Time');
    return [value, [...names]] as const;
  });
  return Object.fromEntries(entries.filter(([, names]) => names.length > 0));
}

const columnsIn = (paths: NamedDialect['paths']): Set<string> => new Set(Object.values(paths).flat());

const foundIn = (paths: NamedDialect['paths']): MainField[] =>
  MAIN_FIELDS.filter((field) => GIVEN_BY[field].some((value) => paths[value]?.length));

/** As a map: the unused columns that look like a main field for which the dialect has none. */
export function missedColumns(paths: NamedDialect['paths'], names: string[]): string[] {
  const used = columnsIn(paths);
  const [found, unused] = [foundIn(paths), names.filter((name) => !used.has(name))];
  return MAIN_FIELDS.flatMap((field) => {
    const column = !found.includes(field) && likelyColumn(field, unused);
    return column ? `${field}=${column}` : [];
  });
}

/** 0 if the dialect does not explain the table well enough. */
function scoreOf({ dialect, paths }: Omit<Match, 'rivals'>, names: string[], isPortal: boolean): number {
  const used = columnsIn(paths);
  const found = foundIn(paths);
  // All of an application's telemetry has a time and the name of its request.
  const isAnyTelemetry = !found.includes('status') && !paths.ms && !paths.resource && !paths.kind;
  if (found.length < 2 || isAnyTelemetry) return 0;
  const main = found.flatMap((field) => GIVEN_BY[field].flatMap((value) => paths[value] ?? []));
  const hasOwnName = [...main, ...(paths.kind ?? [])].some((name) => !PLAIN_WORDS.test(columnKey(name)));
  const isHttp = (paths.url ?? paths.status) !== undefined;
  const isWhole = isHttp && used.size === names.length && found.length > 2 && !paths.date && dialect.unit !== undefined;
  // Reading on without a column that is plainly there would give a wrong answer, where a refusal offers a map.
  const missesOne = missedColumns(paths, names).length > 0;
  if (!(hasOwnName || isWhole || isPortal) || (missesOne && (found.length < 3 || !hasOwnName))) return 0;
  const spelt = columnsIn(dialect.paths);
  return 1000 * found.length + used.size + [...used].filter((name) => spelt.has(name)).length / 1000;
}

function scoredDialects(names: string[], isPortal: boolean): (Omit<Match, 'rivals'> & { score: number })[] {
  const byKey = new Map<string, string[]>();
  for (const name of names) byKey.set(columnKey(name), [...(byKey.get(columnKey(name)) ?? []), name]);
  return TABLE_DIALECTS.map((dialect) => ({ dialect, paths: pathsAmong(dialect, byKey) }))
    .map((each) => ({ ...each, score: scoreOf(each, names, isPortal) }))
    .sort((a, b) => b.score - a.score);
}

/** An unused column that is named like a total, in a table that is narrow enough to be one of totals. */
export function totalColumn(paths: NamedDialect['paths'], names: string[]): string | undefined {
  const used = columnsIn(paths);
  const isTotal = (name: string): boolean => !used.has(name) && wordsOf(name).some((word) => TOTAL_WORD.test(word));
  return used.size > MAX_KEYS || paths.weight ? undefined : names.find(isTotal);
}

/** `paths` are those of the dialect that explains the table, if one does. */
function otherKindOf(names: string[], paths: NamedDialect['paths'] | undefined): string | undefined {
  const hasRequests = foundIn(paths ?? {}).length === MAIN_FIELDS.length;
  const isWide = columnsIn(paths ?? {}).size > MAX_KEYS;
  // A column that names each row's kind knows better than the others do. Totals have it too, as a key.
  const hasKinds = paths?.kind?.some((name) => name !== 'type');
  const kind = OTHER_COLUMNS.find(
    ({ holds, patterns, hasDurations }) =>
      !(holds === 'totals' ? isWide : hasKinds) &&
      (hasDurations ?? !hasRequests) &&
      patterns.every((pattern) => names.some((name) => pattern.test(name))),
  );
  const isTotals = paths && !hasRequests && totalColumn(paths, names) && missedColumns(paths, names).length === 0;
  return kind?.holds ?? (isTotals ? 'totals' : undefined);
}

/** What a table holds, if its columns show that it is not requests. */
export function otherExportOf(names: string[]): string | undefined {
  const [{ paths, score }] = scoredDialects(names, true);
  return otherKindOf(names, score > 0 ? paths : undefined);
}

/** `isPortal`: the table is known to come from a query in Azure. */
export function matchColumns(names: string[], isPortal: boolean): Match | undefined {
  const scored = scoredDialects(names, isPortal);
  const [{ dialect, paths, score }] = scored;
  if (score === 0 || otherKindOf(names, paths)) return undefined;
  const rivals = scored
    .filter((each) => Math.floor(each.score) === Math.floor(score) && paths.ms)
    .map((each) => each.dialect)
    .filter(({ unit }) => unit && dialect.unit && unit !== dialect.unit);
  return { dialect, paths, rivals };
}
