// A parsed filter as plain data, which iislog_spark/filters.py turns into SQL.
import { KINDS, type Query } from '../analysis/filter/filter';
import { amountsOf, DURATIONS, SIZES, statusesOf } from '../analysis/filter/numbers';
import { cannotCompare, mistake, type Interval } from '../analysis/filter/term';
import { textTestsOf, type TextTest } from '../analysis/filter/texts';
import { timesOf } from '../analysis/filter/times';
import { parseTerms, type FilterTerm, type FilterValue } from '../common/filter-terms';
import { CATALOGUE, FIELD_IDS, type ColumnSource, type FieldId, type FieldType } from '../fields/catalogue';
import { snakeCase } from '../fields/sql-names';
import { NO_STATUS, NO_SUBSTATUS } from '../table/batch-layout';

type Test =
  | Exclude<TextTest, { is: 'network' }>
  | ({ is: 'amount' | 'network' } & Interval)
  | ({ is: 'clock'; zone: string } & Interval)
  | { is: 'substatus'; status: number | null; substatus: number | null }
  | { is: 'error' | 'hang-up' };

export interface Condition {
  negated: boolean;
  source: ColumnSource;
  /** Any of them may hold. */
  tests: Test[];
}

/** For these, a W3C name means the field itself and not its text. */
const CONVERTED: FieldId[] = ['status', 'ms', 'bytes', 'time', 'date'];

const onlyLocal = (what: string, value: FilterValue, instead: string): Error =>
  mistake(`Spark cannot filter by ${what}. ${instead}`, value);

function fieldOf(typed: string): { source: ColumnSource; type: FieldType } {
  const name = typed.replace(/\[\d+\]/g, '');
  if (name.startsWith('query.')) return { source: { parameter: name.slice('query.'.length) }, type: 'text' };
  const giving = FIELD_IDS.find((id) => CATALOGUE[id].logged?.some((each) => snakeCase(each) === snakeCase(name)));
  const field =
    FIELD_IDS.find((id) => [id, ...(CATALOGUE[id].aliases ?? [])].some((each) => each === name)) ??
    CONVERTED.find((id) => id === giving);
  const type = field ?? giving;
  return { source: field ? { field } : { logged: name }, type: type ? CATALOGUE[type].type : 'text' };
}

function networkTest(network: string, value: FilterValue): Test {
  if (network.includes(':')) throw onlyLocal('an IPv6 network', value, 'Write its start, as in client:2001:db8:*.');
  const [address, bits] = network.split('/');
  const size = 2 ** (32 - Number(bits));
  const number = address.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
  return { is: 'network', low: number - (number % size), high: number - (number % size) + size };
}

function kindTest(term: FilterTerm, value: FilterValue): Test {
  const kind = value.text.toLowerCase();
  if (term.operator !== ':') throw cannotCompare(term);
  if (kind === 'error' || kind === 'hang-up') return { is: kind };
  if (KINDS.includes(kind))
    throw onlyLocal('handshakes', value, 'The report counts them, and -status:401 leaves them out.');
  throw mistake(`"${value.text}" is not one of ${KINDS.join(', ')}.`, value);
}

function statusTest({ operator }: FilterTerm, value: FilterValue): Test {
  const { low, high, substatus } = statusesOf(operator, value);
  const status = low === NO_STATUS ? null : low;
  if (substatus !== undefined)
    return { is: 'substatus', status, substatus: substatus === NO_SUBSTATUS ? null : substatus };
  return value.text === '-' ? { is: 'missing' } : { is: 'amount', low, high };
}

function conditionOf(term: FilterTerm, zone: string | undefined): Condition {
  const { negated, operator, values, field: named } = term;
  const { source, type } = fieldOf(named && named.text !== 'is' ? named.text : 'resource');
  const field = 'field' in source ? source.field : undefined;
  if (field === 'bot') throw onlyLocal('bot', named ?? values[0], 'Use the agent, as in -agent:*bot*.');
  const testsOf = (value: FilterValue): Test | Test[] => {
    if (named?.text === 'is') return kindTest(term, value);
    if (field === 'status') return statusTest(term, value);
    if (!CONVERTED.some((id) => id === field))
      return textTestsOf(type, term, value).map((test) =>
        test.is === 'network' ? networkTest(test.text, value) : test,
      );
    if (value.text === '-' && operator === ':') return { is: 'missing' };
    if (type !== 'time') return { is: 'amount', ...amountsOf(field === 'ms' ? DURATIONS : SIZES, operator, value) };
    const { low, high, dated, zone: own = 'UTC' } = timesOf(operator, value, field === 'date' ? undefined : zone);
    return dated ? { is: 'amount', low, high } : { is: 'clock', low, high, zone: own };
  };
  return { negated, source: field === 'date' ? { field: 'time' } : source, tests: values.flatMap(testsOf) };
}

/** Throws a usage failure that points at the mistake, before any cluster starts. */
export const conditionsOf = ({ filter = '', zone }: Query): Condition[] =>
  parseTerms(filter).map((term) => conditionOf(term, zone));
