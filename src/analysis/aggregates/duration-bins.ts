import { lastPassing } from '../../table/arrays';

/** Nearly all durations are below this, and are looked up and not searched for. */
const SHORT_MS = 10_000;

/** Gives the last edge at or below a duration. The edges are whole milliseconds, ascending from 0. */
export function binFinder(edgesMs: number[]): (ms: number) => number {
  const search = (ms: number): number => lastPassing(edgesMs.length, (index) => edgesMs[index] <= ms);
  const ofShort = new Uint8Array(SHORT_MS).map((_, ms) => search(ms));
  return (ms) => (ms < SHORT_MS ? ofShort[ms | 0] : search(ms));
}
