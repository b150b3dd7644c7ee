// The scanner's way with JSON records and delimited rows, for one thread.
import type { ColumnSource } from '../../../fields/catalogue';
import type { LineReader } from '../../line-reader';
import { inMilliseconds } from '../../records/amount-reader';
import { RecordLearner, type Outcome } from './record-learner';
import * as map from './record-map';

export interface RecordExports {
  scanRecords(start: number, end: number, table: number, row: number, line: number, offsetBias: number): number;
  startRound(): void;
  expectUtf8(isUtf8: boolean): void;
  forgetAnswers(): void;
}

/** What one call took. It is reused for the next. */
export interface ScannedRecords {
  /** Where the first line that it left starts. */
  stop: number;
  rows: number;
  lines: number;
  textsUsed: number;
  /** Of its last line, which starts at `lastStart`: other telemetry, or an entry of a kind that is new in this round. */
  outcome: Outcome | undefined;
  lastStart: number;
}

export class RecordScanner {
  private learner!: RecordLearner;
  private readonly words: Int32Array;
  private readonly scanned: ScannedRecords = { stop: 0, rows: 0, lines: 0, textsUsed: 0, outcome: '', lastStart: 0 };

  /** What assembly/records/plain-reader.ts declares. */
  readonly imports = {
    learnShape: (start: number): boolean => this.learner.learnShape(start),
    planRow: (): number => this.learner.planRow(),
    learnMinute: (...args: Parameters<RecordLearner['learnMinute']>): void => this.learner.learnMinute(...args),
    learnOutcome: (...args: Parameters<RecordLearner['learnOutcome']>): void => this.learner.learnOutcome(...args),
    longDuration: (start: number, end: number, perMs: number): number =>
      inMilliseconds(Number(this.memory.toString('latin1', start, end).replace(',', '.')), perMs),
  };

  constructor(
    private readonly memory: Buffer,
    private readonly wasm: () => RecordExports,
    private readonly columns: ColumnSource[],
  ) {
    this.words = new Int32Array(memory.buffer);
  }

  /** Before each stretch of input. */
  begin(reader: LineReader, bytes: number, isUtf8: boolean): void {
    const last = this.learner as RecordLearner | undefined;
    if (last?.reader !== reader || last.isFull) {
      this.learner = new RecordLearner(this.memory, reader, this.columns, last?.allowance);
      this.wasm().forgetAnswers();
    }
    this.learner.allowFor(bytes);
    this.wasm().expectUtf8(isUtf8);
  }

  /** Has the next entry of each kind reported again. */
  startRound(): void {
    this.wasm().startRound();
  }

  /** Undefined if the governing layout is not one for this scanner. */
  scan(start: number, end: number, row: number, line: number, offsetBias: number): ScannedRecords | undefined {
    const { learner, scanned, words } = this;
    const { json, governing } = learner.reader;
    const table = json || !governing || learner.isFull ? 0 : learner.tableOf(governing);
    if (!json && table === 0) return undefined;
    scanned.stop = this.wasm().scanRecords(start, end, table, row, line, offsetBias);
    const outcome = words[map.TAKEN_OUTCOME / 4];
    scanned.rows = words[map.TAKEN_ROWS / 4];
    scanned.lines = words[map.TAKEN_LINES / 4];
    scanned.textsUsed = words[map.TAKEN_TEXTS / 4];
    scanned.outcome = outcome < 0 ? undefined : learner.outcomes.items[outcome];
    scanned.lastStart = words[map.TAKEN_LAST_START / 4];
    return scanned;
  }
}
