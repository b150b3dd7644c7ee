// Which values of the records of one shape give their numbers and texts.
import type { ColumnSource, FieldId } from '../../../fields/catalogue';
import type { NamedDialect, RecordValue } from '../../dialects/dialect';
import { decidingValues } from '../../records/request-reader';
import * as map from './record-map';

/** A value that the record does not have. */
export const ABSENT = -1;

/** Each gives the index of a value, ABSENT, or NaN for what the scanner cannot read. */
export interface ValueIndexes {
  dialect: NamedDialect;
  of(name: RecordValue): number;
  logged(name: string): number;
  /** Whether a value is a part of the shape. */
  isConstant(name: RecordValue): boolean;
}

interface TextPlan {
  value: number;
  part: number;
  parameter?: string;
}

export interface RecordPlan {
  time: number;
  date: number;
  ms: number;
  bytes: number;
  neededUrl: number;
  /** All else that the plain reader's answer depends on. */
  keys: number[];
  texts: TextPlan[];
}

/** For other telemetry that its shape alone shows to be so. */
export const NO_VALUES: RecordPlan = {
  time: ABSENT,
  date: ABSENT,
  ms: ABSENT,
  bytes: ABSENT,
  neededUrl: ABSENT,
  keys: [],
  texts: [],
};

type Choice = [name: RecordValue, part: number];

/** Best first, as RecordValues has them. A field that is not listed is its own value. */
const CHOICES: Partial<Record<FieldId, Choice[]>> = {
  client: [
    ['forwarded', map.FORWARDED_CLIENT],
    ['client', map.AS_LOGGED],
  ],
  method: [
    ['method', map.AS_LOGGED],
    ['operation', map.OPERATION_METHOD],
  ],
  host: [
    ['host', map.AS_LOGGED],
    ['url', map.URL_HOST],
  ],
  resource: [
    ['resource', map.AS_LOGGED],
    ['url', map.URL_PATH],
    ['operation', map.OPERATION_PATH],
  ],
  query: [
    ['query', map.QUERY],
    ['url', map.URL_QUERY],
  ],
};

function textPlan(indexes: ValueIndexes, source: ColumnSource): TextPlan {
  if ('logged' in source) return { value: indexes.logged(source.logged), part: map.AS_LOGGED };
  if ('parameter' in source) return { ...textPlan(indexes, { field: 'query' }), parameter: source.parameter };
  const choices = CHOICES[source.field] ?? [[source.field, map.AS_LOGGED]];
  const [name, part] = choices.find(([each]) => indexes.of(each) !== ABSENT) ?? choices[0];
  return { value: indexes.of(name), part };
}

/** Undefined if the plain reader must take every such record. */
export function recordPlan(indexes: ValueIndexes, columns: ColumnSource[]): RecordPlan | undefined {
  const deciding = decidingValues(indexes.dialect).filter((name) => name !== 'url' && !indexes.isConstant(name));
  const texts = columns.map((source) => textPlan(indexes, source));
  // A URL may be a whole request line, which also gives the method.
  const needsUrl = indexes.dialect.needs?.includes('url') || texts.some(({ part }) => part === map.OPERATION_METHOD);
  const values = {
    time: indexes.of('time'),
    date: indexes.of('date'),
    ms: indexes.of('ms'),
    bytes: indexes.of('bytes'),
    neededUrl: needsUrl ? indexes.of('url') : ABSENT,
  };
  const keys = [...new Set(deciding.map((name) => indexes.of(name)))].filter((value) => value !== ABSENT);
  const all = [...Object.values(values), ...keys, ...texts.map(({ value }) => value)];
  return values.time === ABSENT || all.some(Number.isNaN) ? undefined : { ...values, keys, texts };
}
