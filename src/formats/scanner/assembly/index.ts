// The scanner takes ordinary rows and stops at the first line that is anything else. It never reports a fault:
// row-reader.ts decides what such a line is, and a property test holds the two equal on all the rest.
// It splits a block of rows and then reads it column by column, so that each loop is short and its branches steady.
import { BATCH_ROWS, LINE_AT, OFFSET_AT } from '../../../table/batch-layout';
import {
  BATCH,
  BLOCK_ROWS,
  BOUNDS,
  BOUNDS_BYTES,
  PLAN_COLUMN_COUNT,
  PLAN_FIELD_COUNT,
  PLAN_QUOTED,
  PLAN_SEPARATOR,
} from '../memory-map';
import { cellEnd, cellStart, plan, rowBytes } from './cells';
import { takeNumbers } from './number-columns';
import { split } from './split';
import { takeTexts } from './text-columns';
import { textsFull } from './texts';

export { checksum } from './checksum';
export { seedHashes } from './hashing';
export { forgetAnswers } from './records/memo';
export { scanRecords, startRound } from './records/scan';
export { expectUtf8 } from './records/values';
export { forgetTexts, intern, textsEnd, textsFull } from './texts';

const LF = 0x0a;
const CR = 0x0d;
const BYTE_ORDER_MARK_END = 0xbf;

let rowsTaken: i32 = 0;
/** Where the line after the block starts. */
let blockEnd: usize = 0;
/** Shrinks where unusual rows are frequent, since the rest of a block is discarded at each. */
let blockRows: i32 = BLOCK_ROWS;

/** Whether a value starts with a quote, which may change how the row splits. */
function hasQuoteOrGap(cells: usize, lastCell: usize): bool {
  for (let cell = cells; cell <= lastCell; cell += 4) {
    const first = load<u8>(cellStart(cell));
    if (first <= 0x20 || first === 0x22 || first === 0x27) return true;
  }
  return false;
}

/** Splits lines while they have the right number of values, and returns how many. */
function splitBlock(start: usize, end: usize, most: i32): i32 {
  const fieldCount = plan(PLAN_FIELD_COUNT);
  const separator = plan(PLAN_SEPARATOR);
  const quoted = plan(PLAN_QUOTED) !== 0;
  const stride = rowBytes();
  let count = 0;
  for (let cells: usize = BOUNDS; count < most && start < end; cells += stride) {
    const first = load<u8>(start);
    // Blanks, control characters, '#' and a byte-order mark all lie outside this range.
    if (first <= 0x23 || first >= 0x7f) break;
    if (inline.always(split(start, separator, cells, cells + stride)) !== fieldCount) break;
    const lineEnd = cellEnd(cells + stride - 8);
    const stop = load<u8>(lineEnd);
    const last = load<u8>(lineEnd - 1);
    if ((stop !== LF && stop !== CR) || last <= 0x20 || last === BYTE_ORDER_MARK_END) break;
    if (quoted && hasQuoteOrGap(cells, cells + stride - 8)) break;
    start = lineEnd + (load<u16>(lineEnd) === (CR | (LF << 8)) ? 2 : 1);
    count++;
  }
  blockEnd = start;
  return count;
}

function takePlaces(row: i32, count: i32, firstLine: i32, offsetBias: i32): void {
  const stride = rowBytes();
  for (let index = 0; index < count; index++) {
    store<i32>((row + index) << 2, firstLine + index, BATCH + LINE_AT);
    store<i32>((row + index) << 2, (cellStart(BOUNDS + index * stride) as i32) + offsetBias, BATCH + OFFSET_AT);
  }
}

/**
 * Takes rows from `start` into the batch, and returns where it stopped. The input ends with a line end.
 * `textsOnly` is for rows that it has taken before, whose numbers are known to be ordinary.
 */
export function scan(start: usize, end: usize, firstRow: i32, firstLine: i32, offsetBias: i32, textsOnly: bool): usize {
  const stride = rowBytes();
  let row = firstRow;
  while (start < end && row < BATCH_ROWS && !textsFull()) {
    const most = min(min(blockRows, BATCH_ROWS - row), BOUNDS_BYTES / (stride as i32));
    const found = splitBlock(start, end, most);
    if (found === 0) break;
    let count = textsOnly ? found : takeNumbers(row, found);
    for (let column = 0; column < plan(PLAN_COLUMN_COUNT); column++) count = takeTexts(column, row, count);
    if (!textsOnly) takePlaces(row, count, firstLine + row - firstRow, offsetBias);
    row += count;
    start = count < found ? cellStart(BOUNDS + count * stride) : blockEnd;
    blockRows = count < found ? count + 1 : min(BLOCK_ROWS, blockRows * 2);
    if (count < most) break;
  }
  rowsTaken = row - firstRow;
  return start;
}

export function scannedRows(): i32 {
  return rowsTaken;
}
