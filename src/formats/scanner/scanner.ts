import type { ColumnSource } from '../../fields/catalogue';
import { copyInto } from '../../table/arrays';
import { batchColumns, batchTexts, NUMBER_COLUMNS, type Batch, type BatchColumns } from '../../table/batch';
import { BATCH_BYTES, BATCH_ROWS, MAX_TEXT_COLUMNS } from '../../table/batch-layout';
import type { Layout } from '../layout';
import * as map from './memory-map';
import { RecordScanner, type RecordExports, type ScannedRecords } from './records/record-scanner';
import { scanPlanOf, type ScanPlan } from './scan-plan';

interface ScannerExports extends RecordExports {
  scan(start: number, end: number, firstRow: number, firstLine: number, offsetBias: number, textsOnly: boolean): number;
  checksum(start: number, end: number, before: number): number;
  scannedRows(): number;
  intern(column: number, start: number, length: number, judged: boolean): number;
  seedHashes(seed: number): void;
  textsEnd(): number;
  textsFull(): number;
  forgetTexts(): void;
}

/** What each thread of one table needs to start its scanner. */
export interface ScannerSetup {
  module: WebAssembly.Module;
  seed: number;
}

/** One thread's WebAssembly instance: the input buffer, the batch being filled and the thread's texts. */
export class Scanner {
  /** All of the instance's memory. Positions in the input are indexes into this. */
  readonly memory: Buffer;
  readonly columns: BatchColumns;
  readonly texts: Uint32Array[];
  readonly records: RecordScanner;
  rows = 0;
  textsUsed = 0;
  private weighted = false;
  private idsRestart = false;
  private readonly wasm: ScannerExports;
  private readonly plans = new WeakMap<Layout, ScanPlan>();
  private planned: ScanPlan | undefined;
  private textsSent = map.RECORDS;

  constructor(
    { module, seed }: ScannerSetup,
    private readonly sources: ColumnSource[],
  ) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(map.MEMORY_BYTES / 65536) });
    this.memory = Buffer.from(memory.buffer);
    this.records = new RecordScanner(this.memory, () => this.wasm, sources);
    const imports = { env: { memory }, 'plain-reader': this.records.imports };
    this.wasm = new WebAssembly.Instance(module, imports).exports as unknown as ScannerExports;
    this.wasm.seedHashes(seed);
    this.columns = batchColumns(memory.buffer, map.BATCH, BATCH_ROWS);
    this.texts = Array.from({ length: MAX_TEXT_COLUMNS }, (_, n) =>
      batchTexts(memory.buffer, map.BATCH, BATCH_ROWS, n),
    );
  }

  get full(): boolean {
    return this.rows === BATCH_ROWS || this.wasm.textsFull() !== 0;
  }

  planOf(layout: Layout): ScanPlan {
    let plan = this.plans.get(layout);
    if (!plan) this.plans.set(layout, (plan = scanPlanOf(layout, this.sources)));
    return plan;
  }

  /** Takes ordinary rows, and returns the position of the first line that it left. */
  scan(plan: ScanPlan, start: number, end: number, line: number, offsetBias: number, textsOnly: boolean): number {
    if (plan !== this.planned) this.writePlan(plan);
    const stop = this.wasm.scan(start, end, this.rows, line, offsetBias, textsOnly);
    const firstRow = this.rows;
    this.rows += this.wasm.scannedRows();
    if (this.rows > firstRow) this.textsUsed |= plan.textsUsed;
    if (this.weighted) this.columns.weight.fill(1, firstRow, this.rows);
    return stop;
  }

  /** The same for JSON records and delimited rows. */
  scanRecords(start: number, end: number, line: number, offsetBias: number): ScannedRecords | undefined {
    const scanned = this.records.scan(start, end, this.rows, line, offsetBias);
    if (!scanned) return undefined;
    // The first record of a round that has a weight is reported.
    if (typeof scanned.outcome === 'object' && scanned.outcome.weight !== 1) this.weigh();
    this.rows += scanned.rows;
    this.textsUsed |= scanned.textsUsed;
    return scanned;
  }

  /** Of bytes in the input, going on from an earlier checksum. */
  checksum(start: number, end: number, before: number): number {
    return this.wasm.checksum(start, end, before);
  }

  /** The id of UTF-8 that lies in the input. */
  internBytes(column: number, start: number, end: number): number {
    return this.wasm.intern(column, start, end - start, true);
  }

  internText(column: number, text: string): number {
    return this.wasm.intern(column, map.SCRATCH, this.memory.write(text, map.SCRATCH, map.SCRATCH_BYTES), true);
  }

  /** Ends a row that the plain reader wrote into `columns`. */
  endRow(weight: number): void {
    if (weight !== 1) this.weigh();
    if (this.weighted) this.columns.weight[this.rows] = weight;
    this.rows++;
  }

  /** Hands over the rows so far, and starts a new batch. */
  takeBatch(textsOnly: boolean, batchBuffer = new SharedArrayBuffer(BATCH_BYTES)): Batch {
    const { rows, textsUsed, weighted } = this;
    const from = batchColumns(this.memory.buffer, map.BATCH, rows);
    const to = batchColumns(batchBuffer, 0, rows);
    for (const name of textsOnly ? [] : [...NUMBER_COLUMNS, 'line' as const]) copyInto(to[name], 0, from[name]);
    if (weighted) to.weight.set(from.weight);
    this.texts.forEach((ids, column) => {
      if (textsUsed & (1 << column)) copyInto(batchTexts(batchBuffer, 0, rows, column), 0, ids.subarray(0, rows));
    });
    const newTexts = new Uint8Array(this.memory.subarray(this.textsSent, this.wasm.textsEnd()));
    const { idsRestart } = this;
    this.idsRestart = this.wasm.textsFull() !== 0;
    if (this.idsRestart) this.wasm.forgetTexts();
    this.textsSent = this.wasm.textsEnd();
    this.rows = this.textsUsed = 0;
    this.weighted = false;
    this.records.startRound();
    return { rows, batchBuffer, newTexts, idsRestart, textsUsed, weighted };
  }

  /** Gives the batch a column of weights. */
  private weigh(): void {
    if (!this.weighted) this.columns.weight.fill(1, 0, this.rows);
    this.weighted = true;
  }

  private writePlan(plan: ScanPlan): void {
    const { fields, splittings, positions, unit } = plan.layout;
    const entries: [number, number][] = [
      [map.PLAN_FIELD_COUNT, fields.length],
      [map.PLAN_SEPARATOR, splittings[0].separator ?? 0],
      [map.PLAN_QUOTED, Number(splittings[0].quoted ?? false)],
      [map.PLAN_DATE, positions.date],
      [map.PLAN_TIME, positions.time],
      [map.PLAN_STATUS, positions.status],
      [map.PLAN_SUBSTATUS, positions.substatus],
      [map.PLAN_DURATION, positions.ms],
      [map.PLAN_BYTES, positions.bytes],
      [map.PLAN_WHOLE_UNIT_MS, unit.wholeMs],
      [map.PLAN_FRACTION_UNIT_MS, unit.fractionMs],
      [map.PLAN_COLUMN_COUNT, plan.cells.length],
    ];
    plan.cells.forEach(({ position, part, fallback, parameter = '' }, column) => {
      const own = map.PLAN_COLUMNS + column * map.COLUMN_PLAN_BYTES;
      entries.push(
        [own + map.COLUMN_POSITION, position],
        [own + map.COLUMN_PART, part],
        [own + map.COLUMN_FALLBACK, fallback],
        [own + map.COLUMN_PARAMETER_LENGTH, this.memory.write(parameter, map.PLAN + own + map.COLUMN_PARAMETER)],
      );
    });
    for (const [entry, value] of entries) this.memory.writeInt32LE(value, map.PLAN + entry);
    this.planned = plan;
  }
}
