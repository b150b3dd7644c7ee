// Durations and sizes in their ordinary spelling: digits, with one decimal mark at most.
import { longDuration } from './plain-reader';
import { endOf, isDigit, startOf } from './values';

export const UNUSUAL = -1;
export const WHOLE = 1;
/** Such as 1,234, which has two meanings. */
const AMBIGUOUS = 0x100;
/** So many digits are exact in a double. */
const EXACT_DIGITS: usize = 15;
const MAX_BYTES: usize = 30;

let digits: u64 = 0;
let decimals: i32 = 0;
let isExact = false;

/** Reads a value, and returns a code for how it is spelt: all of one spelling are read alike. */
export function readAmount(index: i32): i32 {
  const start = startOf(index);
  const end = endOf(index);
  if (end - start > MAX_BYTES) return UNUSUAL;
  let mark = end;
  let value: u64 = 0;
  for (let at = start; at < end; at++) {
    if (isDigit(at)) value = value * 10 + load<u8>(at) - 0x30;
    else if (mark === end && at > start && at + 1 < end && (load<u8>(at) | 2) === 0x2e) mark = at;
    else return UNUSUAL;
  }
  digits = value;
  decimals = mark === end ? 0 : ((end - mark - 1) as i32);
  isExact = end - start <= EXACT_DIGITS;
  if (mark === end) return WHOLE;
  return (load<u8>(mark) as i32) | (decimals === 3 && mark - start <= 3 && load<u8>(start) !== 0x30 ? AMBIGUOUS : 0);
}

function tenTo(power: i32): f64 {
  let result: f64 = 1;
  for (; power > 0; power--) result *= 10;
  return result;
}

/** Of the amount that was read last. One division of exact numbers rounds as parsing the text does. */
export function milliseconds(index: i32, perMs: f64): f64 {
  if (!isExact) return longDuration(startOf(index), endOf(index), perMs);
  const whole = digits as i64 as f64;
  if (perMs !== 0) return whole / tenTo(decimals) / perMs;
  return decimals > 3 ? whole / tenTo(decimals - 3) : whole * tenTo(3 - decimals);
}

/** Negative unless it is a whole number. */
export function count(index: i32): f64 {
  return readAmount(index) === WHOLE && isExact ? (digits as i64 as f64) : UNUSUAL;
}
