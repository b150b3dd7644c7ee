export type IdArray = Uint16Array | Uint32Array;
type NumberArray = IdArray | Uint8Array | Int32Array | Float64Array;

/** An array for ids below `size`. Never a Uint8Array: a loop that sees one more array type runs at half the speed. */
export function idArray(size: number, length: number): IdArray {
  return size <= 0x10000 ? new Uint16Array(length) : new Uint32Array(length);
}

/** A copy in memory that other threads can read. */
export function resized<Values extends NumberArray>(values: Values, length: number, used = values.length): Values {
  const buffer = new SharedArrayBuffer(length * values.BYTES_PER_ELEMENT);
  const larger = new (values.constructor as new (buffer: SharedArrayBuffer) => Values)(buffer);
  copyInto(larger, 0, values.subarray(0, used) as Values);
  return larger;
}

/** The last index in 0..length-1 that passes a test which holds up to some point and then fails; -1 if none. */
export function lastPassing(length: number, passes: (index: number) => boolean): number {
  let low = -1;
  let high = length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `set` copies shared memory a word at a time, or a byte at a time where the two sides are not aligned alike. */
export function copyInto<Values extends NumberArray>(target: Values, at: number, source: Values): void {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.byteLength);
  bytes.copy(new Uint8Array(target.buffer, target.byteOffset + at * target.BYTES_PER_ELEMENT, bytes.length));
}

export function isAllZero({ buffer, byteOffset, byteLength }: NumberArray): boolean {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  return bytes[0] === 0 && bytes.compare(bytes, 0, byteLength - 1, 1) === 0;
}

/** analysis/loops.ts says why it has this shape. */
export function translate(ids: IdArray, local: IdArray, translation: Int32Array): void {
  let i = 0;
  for (; i < local.length % 4; i++) ids[i] = translation[local[i]];
  for (; i < local.length; i += 4) {
    const a = translation[local[i]];
    const b = translation[local[i + 1]];
    const c = translation[local[i + 2]];
    const d = translation[local[i + 3]];
    ids[i] = a;
    ids[i + 1] = b;
    ids[i + 2] = c;
    ids[i + 3] = d;
  }
}
