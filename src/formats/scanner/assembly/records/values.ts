// The values of the record in hand, and the one of them that is being read.
import { SCRATCH } from '../../memory-map';
import { ESCAPED, VALUE_BYTES, VALUE_END, VALUE_FLAGS, VALUE_START, VALUES } from '../../records/record-map';

export const QUOTE: u8 = 0x22;
export const BACKSLASH: u8 = 0x5c;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;

/** Set by `locate`. */
export let valueStart: usize = 0;
export let valueEnd: usize = 0;

let escape: u8 = BACKSLASH;
/** Makes one signed comparison find control characters, and where the input is not UTF-8, all that is not ASCII. */
let bias: u8 = 0;

export function setEscape(byte: u8): void {
  escape = byte;
}

export function expectUtf8(isUtf8: bool): void {
  bias = isUtf8 ? 0x80 : 0;
}

/** The first quote, `other` or character that no ordinary value has. The input ends with one. */
export function nextSpecial(at: usize, other: u8): usize {
  const flip = i8x16.splat(bias as i8);
  const lowest = i8x16.splat((0x20 ^ bias) as i8);
  const quotes = i8x16.splat(QUOTE);
  const others = i8x16.splat(other);
  let found = 0;
  for (; found === 0; at += 16) {
    const bytes = v128.load(at);
    const odd = i8x16.lt_s(v128.xor(bytes, flip), lowest);
    found = i8x16.bitmask(v128.or(odd, v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, others))));
  }
  return at - 16 + ctz(found);
}

export function isDigit(at: usize): bool {
  return (load<u8>(at) as u32) - 0x30 <= 9;
}

export function afterDigits(at: usize): usize {
  while (isDigit(at)) at++;
  return at;
}

/** Negative if it is no hexadecimal digit. */
export function hexDigit(at: usize): i32 {
  const letter = ((load<u8>(at) as u32) | 0x20) - 0x61;
  return isDigit(at) ? (load<u8>(at) as i32) - 0x30 : letter < 6 ? letter + 10 : -1;
}

export function setValue(index: i32, start: usize, end: usize, flags: i32): void {
  store<u32>(index * VALUE_BYTES, start as u32, VALUES + VALUE_START);
  store<u32>(index * VALUE_BYTES, end as u32, VALUES + VALUE_END);
  store<i32>(index * VALUE_BYTES, flags, VALUES + VALUE_FLAGS);
}

export function startOf(index: i32): usize {
  return load<u32>(index * VALUE_BYTES, VALUES + VALUE_START) as usize;
}

export function endOf(index: i32): usize {
  return load<u32>(index * VALUE_BYTES, VALUES + VALUE_END) as usize;
}

export function flagsOf(index: i32): i32 {
  return load<i32>(index * VALUE_BYTES, VALUES + VALUE_FLAGS);
}

/** Only escapes of printable ASCII are ordinary. */
function unescape(): bool {
  let out: usize = SCRATCH;
  for (let at = valueStart; at < valueEnd; at++, out++) {
    let byte = load<u8>(at) as i32;
    if (byte === (escape as i32)) {
      byte = load<u8>(++at);
      if (byte === 0x75) {
        if (load<u16>(at, 1) !== 0x3030 || hexDigit(at + 3) > 7) return false;
        byte = 16 * hexDigit(at + 3) + hexDigit(at + 4);
        at += 4;
      } else if (byte > (BACKSLASH as i32)) {
        return false;
      }
    }
    if (byte < 0x20) return false;
    store<u8>(out, byte);
  }
  // So that no search runs on into an earlier value.
  store<u8>(out, 0);
  valueStart = SCRATCH;
  valueEnd = out;
  return true;
}

/** Returns whether the value is ordinary. It holds until the next one is located. */
export function locate(index: i32): bool {
  valueStart = startOf(index);
  valueEnd = endOf(index);
  return (flagsOf(index) & ESCAPED) === 0 || unescape();
}
