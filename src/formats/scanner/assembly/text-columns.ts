// Fills the text columns of a block.
import { BATCH_ROWS, NO_TEXT, TEXTS_AT } from '../../../table/batch-layout';
import {
  BATCH,
  BEFORE_QUESTION_MARK,
  COLUMN_FALLBACK,
  COLUMN_PARAMETER,
  COLUMN_PARAMETER_LENGTH,
  COLUMN_PART,
  COLUMN_PLAN_BYTES,
  COLUMN_POSITION,
  FIRST_ADDRESS,
  NARROWED,
  NARROWED_STRIDE,
  PLAN,
  PLAN_COLUMNS,
  WHOLE,
} from '../memory-map';
import { cellEnd, cellStart, plan, rowBytes, topCell } from './cells';
import { find, findParameter, parameterEnd, parameterStart } from './parameters';
import { internRun } from './text-runs';
import { isMissing } from './texts';

const COMMA: u8 = 0x2c;
const COLON: u8 = 0x3a;
const QUESTION_MARK: u8 = 0x3f;
const OPEN_BRACKET: u8 = 0x5b;

/** Neighbouring cells share a position, so a part of a value gets a cell of its own. */
function narrow(index: i32, start: usize, end: usize): void {
  store<u32>(index * NARROWED_STRIDE, (start - 1) as u32, NARROWED);
  store<u32>(index * NARROWED_STRIDE, end as u32, NARROWED + 4);
}

function narrowAtQuestionMark(position: i32, keepsStart: bool, count: i32): void {
  const stride = rowBytes();
  for (let index = 0, cell = topCell(position); index < count; index++, cell += stride) {
    const mark = find(cellStart(cell), cellEnd(cell), QUESTION_MARK);
    if (keepsStart) narrow(index, cellStart(cell), mark);
    else narrow(index, min(mark + 1, cellEnd(cell)), cellEnd(cell));
  }
}

/** The first forwarded address without its port, or else the peer's. Stops at one in brackets. */
function narrowToClients(forwarded: i32, peer: i32, count: i32): i32 {
  const stride = rowBytes();
  for (let index = 0, cell = topCell(forwarded); index < count; index++, cell += stride) {
    const start = cellStart(cell);
    if (load<u8>(start) === OPEN_BRACKET) return index;
    let end = find(start, cellEnd(cell), COMMA);
    const colon = find(start, end, COLON);
    if (colon < end && find(colon + 1, end, COLON) === end) end = colon;
    const peerCell = topCell(peer) + index * stride;
    if (peer >= 0 && isMissing(start, end - start)) narrow(index, cellStart(peerCell), cellEnd(peerCell));
    else narrow(index, start, end);
  }
  return count;
}

/** From each query to one parameter's value. */
function narrowToParameter(cell: usize, stride: usize, name: usize, length: usize, count: i32): i32 {
  for (let index = 0; index < count; index++, cell += stride) {
    if (!findParameter(cellStart(cell), cellEnd(cell), name, length)) return index;
    narrow(index, parameterStart, parameterEnd);
  }
  return count;
}

/** Returns how many of the block's rows had an ordinary value. */
export function takeTexts(column: i32, row: i32, count: i32): i32 {
  const out = (BATCH + TEXTS_AT + ((column * BATCH_ROWS + row) << 2)) as usize;
  const own = PLAN_COLUMNS + column * COLUMN_PLAN_BYTES;
  const position = plan(own + COLUMN_POSITION);
  if (position < 0) {
    memory.fill(out, NO_TEXT as u8, count << 2);
    return count;
  }
  const part = plan(own + COLUMN_PART);
  if (part === FIRST_ADDRESS) count = narrowToClients(position, plan(own + COLUMN_FALLBACK), count);
  else if (part !== WHOLE) narrowAtQuestionMark(position, part === BEFORE_QUESTION_MARK, count);
  let cell = part === WHOLE ? topCell(position) : (NARROWED as usize);
  let stride = part === WHOLE ? rowBytes() : (NARROWED_STRIDE as usize);
  const length = plan(own + COLUMN_PARAMETER_LENGTH);
  if (length > 0) {
    count = narrowToParameter(cell, stride, PLAN + own + COLUMN_PARAMETER, length, count);
    cell = NARROWED;
    stride = NARROWED_STRIDE;
  }
  return internRun(column, cell, stride, out, count);
}
