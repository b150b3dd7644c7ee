// Answers the scanner's questions about JSON records and delimited rows with the plain reader, which so stays the judge
// of what a record is. The scanner remembers each answer.
import { isUtf8 } from 'node:buffer';
import type { ColumnSource } from '../../../fields/catalogue';
import { MAX_FIELDS } from '../../limits';
import { DASH, findLineEnd, OPEN_BRACE } from '../../bytes';
import type { NamedDialect, RecordValue } from '../../dialects/dialect';
import { NOTES, type Layout } from '../../layout';
import type { LineReader } from '../../line-reader';
import { AZ_ROW_KEY } from '../../records/json-reader';
import { JsonValues } from '../../records/json-values';
import type { RequestRecord } from '../../records/request-reader';
import { isStorableTime } from '../../values/dates';
import { hidesShape, shapeOf, type JsonShape } from './json-shape';
import * as map from './record-map';
import { ABSENT, NO_VALUES, recordPlan, type ValueIndexes } from './record-plan';
import { MAX_SHAPE_BYTES, ShapeMemory } from './shape-memory';

/** A record that stands for all of its shape and notes, or the table of other telemetry. */
export type Outcome = RequestRecord | string;

/** What a time is read by. */
interface Clock {
  dialect: NamedDialect;
  layout?: Layout;
  isNumber: boolean;
}

const CLOSE_BRACE = 0x7d;
const MOST_NOTE_LISTS = 0xffff;
/** Learning a shape takes as long as reading ten records, so where every record has its own, few are learnt. */
const FIRST_SHAPES = 500;
const BYTES_FOR_A_SHAPE = 64 << 10;

/** Numbers things in the order in which they come. */
class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<unknown, number>();

  of(key: unknown, item: Item): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.items.push(item) - 1);
    return this.numbers.get(key) ?? 0;
  }
}

export class RecordLearner {
  readonly outcomes = new Numbering<Outcome>();
  private readonly shapes: ShapeMemory;
  private readonly owners = new Numbering<null>();
  private readonly clocks = new Numbering<Clock>();
  private readonly noteLists = new Numbering<null>();
  private readonly tables = new WeakMap<Layout, number>();

  constructor(
    private readonly memory: Buffer,
    readonly reader: LineReader,
    private readonly columns: ColumnSource[],
    /** How many more shapes may be learnt. */
    public allowance = FIRST_SHAPES,
  ) {
    this.shapes = new ShapeMemory(memory);
  }

  get isFull(): boolean {
    return this.shapes.isFull;
  }

  /** For input that has gone by. */
  allowFor(bytes: number): void {
    this.allowance = Math.min(FIRST_SHAPES, this.allowance + bytes / BYTES_FOR_A_SHAPE);
  }

  /** Where the scanner finds how to split its rows; 0 if it cannot. */
  tableOf(layout: Layout): number {
    let table = this.tables.get(layout);
    if (table === undefined) {
      const { columns = {}, separator } = layout.named ?? {};
      const deciding = [...new Set(Object.values<number[]>(columns).flat())].filter((index) => index >= 0);
      const fits = separator && !layout.fault && deciding.length <= map.MAX_DECIDING;
      table = fits ? this.shapes.addTable(separator, layout.fields.length, deciding) : 0;
      this.tables.set(layout, table);
    }
    return table;
  }

  learnShape(start: number): boolean {
    const { memory, reader } = this;
    if (this.allowance < 1 || this.isFull || memory[start] !== OPEN_BRACE) return false;
    this.allowance--;
    const end = findLineEnd(memory, start, start + MAX_SHAPE_BYTES);
    const isWhole = end < start + MAX_SHAPE_BYTES && memory[end - 1] === CLOSE_BRACE;
    const line = memory.toString('latin1', start, end);
    if (!isWhole || !isUtf8(memory.subarray(start, end)) || hidesShape(line)) return false;
    const isSkipped = reader.read(memory, start, end) === 'skipped';
    const values = reader.json?.values;
    if (isSkipped && !values) return false;
    const shape = shapeOf(line);
    if (shape.edges.length > MAX_FIELDS) return false;
    this.shapes.addShape(shape.edges, this.planShape(shape, values));
    return true;
  }

  planRow(): number {
    const layout = this.reader.governing;
    if (!layout?.named || this.isFull) return 0;
    const { dialect, columns, byName } = layout.named;
    const indexes: ValueIndexes = {
      dialect,
      of: (name) => columns[name]?.find((index) => index >= 0 && this.hasValue(index)) ?? ABSENT,
      logged: (name) => byName.get(name) ?? ABSENT,
      isConstant: () => false,
    };
    return this.addPlan(indexes, { dialect, layout, isNumber: false });
  }

  /** `seconds` is where those seem to be, or `end`. They are if 59 there is 59 seconds later than 00. */
  learnMinute(answer: number, plan: number, start: number, seconds: number, end: number): void {
    const { memory } = this;
    const { dialect, layout, isNumber } = this.clocks.items[memory.readInt32LE(plan + map.PLAN_CLOCK)];
    const { times } = this.reader.requests;
    const date = this.valueAt(plan + map.PLAN_DATE_VALUE);
    const notes: string[] = [];
    const timeAt = (digits: string): number => {
      const after = seconds < end ? digits + memory.toString('utf8', seconds + 2, end) : '';
      const text = memory.toString('utf8', start, seconds) + after;
      return times.read(isNumber ? Number(text) : text, date, dialect, layout, notes);
    };
    const [first, last] = [timeAt('00'), seconds < end ? timeAt('59') : timeAt('') + 59];
    const noteList = this.noteLists.of(notes.join(), null);
    if (last !== first + 59 || ![first, last].every(isStorableTime) || times.isUndated) return;
    if (noteList > MOST_NOTE_LISTS) return;
    memory.writeUInt32LE(first, answer + map.MINUTE_START);
    memory.writeInt32LE(noteList, answer + map.MINUTE_NOTES);
  }

  learnOutcome(answer: number, plan: number, start: number, end: number): void {
    const { memory, reader } = this;
    const kind = reader.read(memory, start, end);
    const { record, otherTable } = reader;
    const set = (at: number, value: number): number => memory.writeInt32LE(value, answer + at);
    if (kind === 'other' && reader.json) {
      set(map.OUTCOME_KIND, map.OTHER);
      set(map.OUTCOME_ID, this.outcomes.of(otherTable, otherTable));
    }
    const hasValues = memory.readInt32LE(plan + map.PLAN_TIME_VALUE) !== ABSENT;
    if (!record || !hasValues || !this.isReadAsWritten(record, this.valueAt(plan + map.PLAN_MS_VALUE))) return;
    set(map.OUTCOME_KIND, map.ENTRY);
    set(map.OUTCOME_ID, this.outcomes.of(`${plan} ${record.notes.join()}`, record));
    set(map.OUTCOME_STATUS, record.status);
    set(map.OUTCOME_SUBSTATUS, record.substatus);
    set(map.OUTCOME_FAILED, Number(record.failed));
    memory.writeDoubleLE(record.weight, answer + map.OUTCOME_WEIGHT);
    memory.writeDoubleLE(reader.requests.amounts.perMs, answer + map.OUTCOME_PER_MS);
  }

  /** Whether the mark in a duration is a decimal one, and its unit does not depend on its digits. */
  private isReadAsWritten({ notes }: RequestRecord, duration: string | undefined): boolean {
    if (duration === undefined) return true;
    const isGuessed = notes.includes(NOTES.unit) && /[.,]/.test(duration);
    return !isGuessed && this.reader.requests.amounts.amount === Number(duration.replace(',', '.'));
  }

  private planShape({ edges, indexes: json, mayBePacked }: JsonShape, values: JsonValues | undefined): number {
    if (mayBePacked && (values ?? this.reader.format.map)) return 0;
    if (AZ_ROW_KEY in json) return 0;
    if (!values) return this.shapes.addPlan(0, NO_VALUES);
    const { dialect } = values;
    const found = new JsonValues(json, dialect);
    const indexOf = (value: unknown): number =>
      typeof value === 'number' ? value : value === undefined ? ABSENT : NaN;
    const kindOf = (name: RecordValue): number | undefined => edges[indexOf(found.raw(name))]?.kind;
    // Only text is taken apart.
    if ((['url', 'operation', 'date'] as const).some((name) => (kindOf(name) ?? map.TEXT) >= map.NUMBER)) return 0;
    const indexes: ValueIndexes = {
      dialect,
      of: (name) => indexOf(found.raw(name)),
      logged: (name) => (found.text({ logged: name }) === null ? ABSENT : indexOf(found.logged(name))),
      isConstant: (name) => typeof found.raw(name) === 'string',
    };
    return this.addPlan(indexes, { dialect, isNumber: kindOf('time') === map.NUMBER });
  }

  private addPlan(indexes: ValueIndexes, clock: Clock): number {
    const plan = recordPlan(indexes, this.columns);
    const key = `${this.owners.of(clock.layout ?? clock.dialect, null)} ${clock.isNumber}`;
    return plan ? this.shapes.addPlan(this.clocks.of(key, clock), plan) : 0;
  }

  private boundsOf(index: number): [start: number, end: number] {
    const at = map.VALUES + index * map.VALUE_BYTES;
    return [this.memory.readUInt32LE(at + map.VALUE_START), this.memory.readUInt32LE(at + map.VALUE_END)];
  }

  private hasValue(index: number): boolean {
    const [start, end] = this.boundsOf(index);
    return end - start > 1 || (end > start && this.memory[start] !== DASH);
  }

  /** The value that a word of a plan names. */
  private valueAt(word: number): string | undefined {
    const index = this.memory.readInt32LE(word);
    return index === ABSENT ? undefined : this.memory.toString('utf8', ...this.boundsOf(index));
  }
}
