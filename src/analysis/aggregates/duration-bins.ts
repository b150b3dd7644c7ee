// Requests counted by duration, and within that by a key.
import { lastPassing } from '../../table/arrays';
import type { RequestTable } from '../../table/request-table';
import { countKeys } from '../loops';
import { CHUNK_ROWS, inChunks, type Keys, type Rows } from '../rows';

/** Nearly all durations are below this, and are looked up and not searched for. */
const SHORT_MS = 10_000;

/** A request without a duration gets the bin after the last. */
function binsOf(rows: Rows, duration: Float64Array, edgesMs: number[], ofShort: Uint8Array, bins: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const ms = duration[rows[i]];
    bins[i] = ms < SHORT_MS ? ofShort[ms | 0] : ms === ms ? binOf(edgesMs, ms) : edgesMs.length;
  }
}

function addKeys(rows: Rows, { keys }: Keys, height: number, cells: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) cells[i] += Math.imul(keys[rows[i]], height);
}

const binOf = (edgesMs: number[], ms: number): number => lastPassing(edgesMs.length, (index) => edgesMs[index] <= ms);

/** For each key, the requests from each edge up to the next. The edges are whole milliseconds, ascending from 0. */
export function countByDuration(
  { duration, weight }: RequestTable,
  rows: Rows,
  edgesMs: number[],
  by?: Keys,
): number[][] {
  const height = edgesMs.length + 1;
  const ofShort = new Uint8Array(SHORT_MS);
  edgesMs.forEach((edge, bin) => ofShort.fill(bin, Math.min(edge, SHORT_MS)));
  const size = by?.size ?? 1;
  const [records, requests] = [new Uint32Array(size * height), new Float64Array(size * height)];
  const cells = new Uint32Array(CHUNK_ROWS);
  inChunks(rows, (chunk) => {
    binsOf(chunk, duration, edgesMs, ofShort, cells);
    if (by) addKeys(chunk, by, height, cells);
    if (weight) chunk.forEach((row, i) => (requests[cells[i]] += weight[row]));
    else countKeys(cells.subarray(0, chunk.length), records);
  });
  const counts = weight ? requests : records;
  return Array.from({ length: size }, (_, key) => [...counts.subarray(key * height, (key + 1) * height - 1)]);
}
