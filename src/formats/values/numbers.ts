// Numbers from bytes. Each function gives NaN for what is not one.
import { find, POINT } from '../bytes';
import { MAX_DURATION_MS } from '../limits';

export function wholeNumber(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end || end - start > 15) return NaN;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** How many milliseconds one unit of a duration is, for values without and with a decimal point. */
export interface Unit {
  wholeMs: number;
  fractionMs: number;
}

/** Without the error of binary fractions: 16.1 s is exactly 16,100 ms. */
export function scaled(amount: number, unit: number): number {
  const product = amount * unit;
  return Number.isInteger(product) || unit === 1 ? product : Number(product.toPrecision(15));
}

export function milliseconds(bytes: Buffer, start: number, end: number, unit: Unit): number {
  const point = find(bytes, start, end, POINT);
  let ms: number;
  if (point === end) {
    ms = scaled(wholeNumber(bytes, start, end), unit.wholeMs);
  } else {
    // Multiplying before dividing makes 0.3 s exactly 300 ms.
    const scale = 10 ** (end - point - 1);
    ms = ((wholeNumber(bytes, start, point) * scale + wholeNumber(bytes, point + 1, end)) * unit.fractionMs) / scale;
  }
  if (Number.isNaN(ms) && end - start <= 40) {
    // .NET and Java write small and long fractions such as 1E-05.
    const text = bytes.toString('latin1', start, end);
    if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) ms = scaled(Number(text), unit.fractionMs);
  }
  return ms <= MAX_DURATION_MS ? ms : NaN;
}
