// Finds one parameter of a query.

const AMPERSAND: u8 = 0x26;
const PERCENT: u8 = 0x25;
const PLUS: u8 = 0x2b;
const EQUALS: u8 = 0x3d;

/** Set by `findParameter`. They are equal if the query lacks it. */
export let parameterStart: usize = 0;
export let parameterEnd: usize = 0;

export function find(start: usize, end: usize, byte: u8): usize {
  while (start < end && load<u8>(start) !== byte) start++;
  return start;
}

function needsDecoding(start: usize, end: usize): bool {
  for (; start < end; start++) {
    const byte = load<u8>(start);
    if (byte === PERCENT || byte === PLUS || byte >= 0x80) return true;
  }
  return false;
}

/** `name` is in lower case. */
function spells(start: usize, name: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at++) {
    const byte = load<u8>(start + at);
    if ((byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== load<u8>(name + at)) return false;
  }
  return true;
}

/** Returns false where a name or that value would have to be decoded. */
export function findParameter(start: usize, end: usize, name: usize, length: usize): bool {
  parameterStart = parameterEnd = end;
  while (start < end) {
    const pairEnd = find(start, end, AMPERSAND);
    const equals = find(start, pairEnd, EQUALS);
    if (needsDecoding(start, equals)) return false;
    if (equals - start === length && spells(start, name, length)) {
      parameterStart = min(equals + 1, pairEnd);
      parameterEnd = pairEnd;
      return !needsDecoding(equals, pairEnd);
    }
    start = pairEnd + 1;
  }
  return true;
}
