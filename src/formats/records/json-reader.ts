// Decides what one line of JSON is. The hard thing is that requests lie among other kinds of telemetry, some of which
// have a duration too.
import { isObject, type Json } from '../../common/json';
import type { JsonDialect } from '../dialects/dialect';
import { JSON_DIALECTS } from '../dialects/json';
import { MESSAGE_KEYS, OTHER_CATEGORIES, OTHER_TELEMETRY, TRACES } from '../dialects/other-telemetry';
import type { ReadOptions } from '../options';
import { parseMap, withMap, type ColumnMap } from './column-map';
import { unpackStrings, valueAt } from './json-paths';
import { JsonValues } from './json-values';
import { matchColumns } from './match-columns';
import { isOtherKind, other, skipped, tableOfKind, type RequestReader, type TelemetryRecord } from './request-reader';

export const SEVERAL = 'Some records hold several requests; the first of each was read.';
export const UNKNOWN_JSON = 'It is JSON, but no telemetry of a known kind.';
export const NOT_JSON = 'It is not valid JSON.';
const OTHER_CATEGORY = new RegExp(OTHER_CATEGORIES, 'i');
/** Keys that are really values could make sets of them without end. */
const MAX_KEY_SETS = 1000;

export const AZ_ROW_KEY = 'TableName';

/** A row from `az monitor log-analytics query`, which writes every value as Python prints it. */
export const isAzRow = (record: Json): boolean => typeof record[AZ_ROW_KEY] === 'string';

/** The only members whose values, where they have one, choose a record's dialect. */
export const KIND_KEYS = ['Type', 'category'];

function kindOf(record: Json): string {
  const kind = record[KIND_KEYS[0]] ?? record[KIND_KEYS[1]];
  return typeof kind === 'string' ? kind : '';
}

/** Undefined for JSON that is no other telemetry of Azure's. */
function otherTableOf(record: Json): string | undefined {
  const kind = kindOf(record);
  const isDiagnostic =
    (kind.startsWith('App') && 'time' in record) || (OTHER_CATEGORY.test(kind) && 'properties' in record);
  if (isOtherKind(kind) || isDiagnostic) return tableOfKind(kind);
  const isExport = isObject(valueAt(record, ['context', 'data']));
  const key = isExport ? Object.keys(record).find((each) => Array.isArray(record[each])) : undefined;
  return key === undefined ? undefined : tableOfKind(key);
}

export class JsonReader {
  /** Of the last line, if a dialect was applied to it. */
  values: JsonValues | undefined;
  private readonly map: ColumnMap | undefined;
  private readonly byKind = new Map<string, JsonDialect | undefined>();
  private readonly byKeys = new Map<string, JsonDialect | undefined>();
  private readonly mapped = new WeakMap<JsonDialect, JsonDialect>();
  private readonly onlyMapped: JsonDialect | undefined;
  private readonly mappedParents: string[][];

  constructor(
    private readonly requests: RequestReader,
    map: string | undefined,
    private readonly options: ReadOptions,
  ) {
    this.map = map === undefined ? undefined : parseMap(map);
    this.onlyMapped = this.map && { ...withMap(this.map, options), looseKeys: true };
    this.mappedParents = this.onlyMapped ? sharedParents(this.onlyMapped) : [];
    for (const dialect of JSON_DIALECTS)
      for (const kind of dialect.kinds ?? []) this.byKind.set(kind.toLowerCase(), dialect);
  }

  read(line: string): TelemetryRecord {
    this.values = undefined;
    let json: unknown;
    try {
      json = JSON.parse(line);
    } catch {
      return skipped(NOT_JSON);
    }
    if (!isObject(json)) return skipped(UNKNOWN_JSON);
    if (isAzRow(json)) for (const key in json) if (json[key] === 'None') json[key] = null;
    const known = this.byKind.get(kindOf(json).toLowerCase());
    const signed = known ?? JSON_DIALECTS.find((each) => each.sign && new JsonValues(json, each).hasSign);
    const table = signed ? undefined : otherTableOf(json);
    if (table && !this.map) return other(table);
    const dialect = signed ?? (table ? undefined : this.dialectOfKeys(json));
    if (dialect ?? this.map) unpackStrings(json);
    if (dialect) return this.requestOf(new JsonValues(json, this.withMap(dialect)));
    const values = this.onlyMapped && new JsonValues(json, this.onlyMapped);
    // A list that holds all that was mapped holds the records.
    const list = this.mappedParents.find((parent) => isListOfSeveral(valueAt(json, parent)))?.join('.');
    if (list) return skipped(`Its requests are in the list "${list}". Save that list alone, as a JSON array.`);
    if (values) return hasMappedRequest(values) ? this.requestOf(values) : other(table ?? OTHER_TELEMETRY);
    return MESSAGE_KEYS.some((key) => key in json) ? other(TRACES) : skipped(UNKNOWN_JSON);
  }

  private requestOf(values: JsonValues): TelemetryRecord {
    if (typeof values.body === 'string' && values.body.startsWith('{')) return skipped(NOT_JSON);
    const record = this.requests.read((this.values = values));
    if (record.kind === 'entry' && Array.isArray(values.body) && values.body.length > 1) record.notes.push(SEVERAL);
    return record;
  }

  /** For the flat rows of a query's result. */
  private dialectOfKeys(json: Json): JsonDialect | undefined {
    const names = Object.keys(json);
    const key = names.join('\n');
    if (!this.byKeys.has(key)) {
      if (this.byKeys.size === MAX_KEY_SETS) this.byKeys.clear();
      const columns = names.filter((name) => name !== AZ_ROW_KEY);
      const match = matchColumns(columns, isAzRow(json));
      const isSure = match && match.rivals.length === 0;
      this.byKeys.set(key, isSure ? { ...match.dialect, paths: match.paths, bodies: [], looseKeys: true } : undefined);
    }
    return this.byKeys.get(key);
  }

  private withMap(dialect: JsonDialect): JsonDialect {
    if (!this.map) return dialect;
    const mapped = this.mapped.get(dialect) ?? { ...withMap(this.map, this.options, dialect), looseKeys: true };
    this.mapped.set(dialect, mapped);
    return mapped;
  }
}

/** The paths under which all of a dialect's values lie, outermost first. */
function sharedParents(dialect: JsonDialect): string[][] {
  const paths = Object.values(dialect.paths).flat();
  const keys = paths[0].split('.');
  return keys
    .map((_, count) => keys.slice(0, count))
    .filter((start) => paths.every((path) => path.startsWith(`${start.join('.')}.`)));
}

const isListOfSeveral = (value: unknown): boolean => Array.isArray(value) && value.length > 1;

/** An application's other messages may have the path of the request that they belong to, and no more of it. */
function hasMappedRequest(values: JsonValues): boolean {
  const mapped = (['url', 'status', 'ms'] as const).filter((name) => values.dialect.paths[name]);
  return mapped.filter((name) => values.raw(name) !== undefined).length >= Math.min(2, Math.max(1, mapped.length));
}
