// Splits a row of delimited text. An ordinary one has quotes only around whole values, and no padding.
import {
  ESCAPED,
  KEY,
  TABLE_DECIDING,
  TABLE_DECIDING_COUNT,
  TABLE_FIELDS,
  TABLE_SEPARATOR,
} from '../../records/record-map';
import { isMissing } from '../texts';
import { answerTo, isNew, ROW_KEY } from './memo';
import { planRow } from './plain-reader';
import { CR, endOf, LF, nextSpecial, QUOTE, setValue, startOf } from './values';

const UNUSUAL: usize = 0;
const SPACE: u8 = 0x20;
const HASH: u8 = 0x23;

/** Of the row that was split last. */
export let rowEnd: usize = 0;
export let innerLines: i32 = 0;

/** Returns the position after its closing quote. */
function takeQuoted(index: i32, start: usize, end: usize): usize {
  let flags = 0;
  let at = nextSpecial(start, QUOTE);
  for (; load<u8>(at) !== QUOTE || load<u8>(at, 1) === QUOTE; at = nextSpecial(at + 1, QUOTE)) {
    const byte = load<u8>(at);
    if (byte === QUOTE) at++;
    else if ((byte !== LF && byte !== CR) || at + 1 >= end) return UNUSUAL;
    else if (byte === LF || load<u8>(at, 1) !== LF) innerLines++;
    flags = ESCAPED;
  }
  setValue(index, start, at, flags);
  return at + 1;
}

function planOf(table: usize): usize {
  let present: u64 = 0;
  for (let n = 0; n < load<i32>(table, TABLE_DECIDING_COUNT); n++) {
    const index = load<i32>(table + (n << 2), TABLE_DECIDING);
    present = (present << 1) | (isMissing(startOf(index), endOf(index) - startOf(index)) ? 0 : 1);
  }
  store<u32>(KEY, ROW_KEY);
  store<u32>(KEY, table as u32, 4);
  store<u64>(KEY, present, 8);
  const answer = answerTo(KEY + 16);
  if (isNew) store<u32>(answer, planRow() as u32);
  return load<u32>(answer);
}

/** Finds the row's values, and returns its plan, or 0. */
export function splitRow(start: usize, end: usize, table: usize): usize {
  const separator = load<u8>(table, TABLE_SEPARATOR);
  const last = load<i32>(table, TABLE_FIELDS) - 1;
  const first = load<u8>(start);
  // Padding, a byte-order mark or a directive.
  if (first <= SPACE || first === 0xef || load<u8>(start + (first === QUOTE ? 1 : 0)) === HASH) return 0;
  innerLines = 0;
  let at = start - 1;
  for (let index = 0; index <= last; index++) {
    const from = at + 1;
    if (load<u8>(from) === QUOTE) {
      at = inline.always(takeQuoted(index, from + 1, end));
      if (at === UNUSUAL) return 0;
    } else {
      at = nextSpecial(from, separator);
      if (load<u8>(from) === SPACE || load<u8>(at - 1) === SPACE) return 0;
      setValue(index, from, at, 0);
    }
    if (index < last && load<u8>(at) !== separator) return 0;
  }
  if ((load<u8>(at) !== LF && load<u8>(at) !== CR) || load<u8>(at - 1) === 0xbf) return 0;
  rowEnd = at;
  return planOf(table);
}
