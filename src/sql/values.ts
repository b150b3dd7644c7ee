// DuckDB's values and types as plain data.
import {
  DuckDBTypeId,
  JsonDuckDBValueConverter,
  type DuckDBResult,
  type DuckDBType,
  type DuckDBValueConverter,
} from '@duckdb/node-api';
import type { ResultColumn, SchemaNode, Value } from './results';

function kindByName(name: string): ResultColumn['kind'] {
  if (/INT$|INTEGER$|^(FLOAT|DOUBLE|DECIMAL)$/.test(name)) return 'number';
  return name.startsWith('TIMESTAMP') ? 'time' : 'other';
}

/** Asked for every value. */
const KINDS = Array.from({ length: 256 }, (_, id) => kindByName(String(DuckDBTypeId[id])));
const kindOf = ({ typeId }: DuckDBType): ResultColumn['kind'] => KINDS[typeId];

export const columnsOf = (result: DuckDBResult): ResultColumn[] =>
  result.deduplicatedColumnNames().map((name, index) => ({ name, kind: kindOf(result.columnType(index)) }));

/** Numbers stay numbers, unless a whole one is too large to be exact. Times are ISO 8601 in UTC. */
export const plainValue: DuckDBValueConverter<Value> = (value, type, convert) => {
  if (value === null || typeof value === 'string') return value;
  const kind = kindOf(type);
  if (kind === 'number') {
    const number = typeof value === 'object' ? Number(value.toString()) : Number(value);
    const exact = typeof value === 'bigint' ? Number.isSafeInteger(number) : Number.isFinite(number);
    return exact ? number : value.toString();
  }
  if (kind === 'time') {
    const iso = value.toString().replace(/^(\d{4}-\d\d-\d\d) (.*\d)$/, '$1T$2');
    return type.typeId === DuckDBTypeId.TIMESTAMP_TZ ? new Date(iso.replace(/[+-]\d\d$/, '$&:00')).toJSON() : `${iso}Z`;
  }
  if (type.typeId === DuckDBTypeId.INTERVAL) return value.toString();
  return JsonDuckDBValueConverter(value, type, convert);
};

export function schemaNode(name: string, type: DuckDBType): SchemaNode {
  if (type.typeId === DuckDBTypeId.STRUCT) {
    const children = type.entryNames.map((entry, index) => schemaNode(entry, type.entryTypes[index]));
    return { name, type: 'STRUCT', children };
  }
  if (type.typeId !== DuckDBTypeId.LIST) return { name, type: type.alias ?? type.toString(), children: [] };
  const item = schemaNode(name, type.valueType);
  return { ...item, type: `${item.type}[]` };
}
