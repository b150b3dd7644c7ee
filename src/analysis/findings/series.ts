// Counts per bin, for the whole site and for each of its main routes and servers.
import type { IdArray } from '../../table/arrays';
import { best, compareNames } from '../best';
import type { Facets, Rows } from '../facets';
import { countByKey } from '../groups';
import { keep, ofKind, where } from '../sieves';
import { MIN_ROUTE_REQUESTS, type Norms, type Symptom } from './norms';
import type { TimeAxis } from './time-axis';

type Counter = Symptom | 'requests';

export interface Series extends Record<Counter, Uint32Array> {
  /** Absent for the whole site. */
  part?: { field: 'route' | 'server'; value: string };
  has(row: number): boolean;
}

const MAX_CELLS = 1_500_000;
const MAX_ROUTES = 500;
const MAX_SERVERS = 32;

function newSeries(bins: number, has: Series['has'], part?: Series['part']): Series {
  const counts = (): Uint32Array => new Uint32Array(bins);
  return { part, has, requests: counts(), slow: counts(), failed: counts(), refused: counts() };
}

function partsOf(
  facets: Facets,
  rows: Rows,
  bins: number,
  field: 'route' | 'server',
  most: number,
): (Series | undefined)[] {
  const dimension = facets.dimension(field);
  const counts = countByKey(rows, dimension);
  const keys = [...counts.keys()].filter(
    (key) => key > 0 && counts[key] >= MIN_ROUTE_REQUESTS && counts[key] < rows.length,
  );
  const byKey = new Array<Series | undefined>(dimension.size).fill(undefined);
  for (const key of best(
    keys,
    most,
    (a, b) => counts[b] - counts[a] || compareNames(dimension.label(a), dimension.label(b)),
  )) {
    byKey[key] = newSeries(bins, (row) => dimension.keys[row] === key, { field, value: dimension.label(key) ?? '' });
  }
  return byKey;
}

/** Counts one bin's rows in a small array, and only then writes to the series, which lie far apart in memory. */
class PartCounter {
  /** Place 0 takes the keys that have no series. */
  private readonly placeOfKey: Uint16Array;
  private readonly parts: Series[] = [];
  private readonly counts: Uint32Array;

  constructor(
    private readonly keys: IdArray,
    byKey: (Series | undefined)[],
  ) {
    this.placeOfKey = Uint16Array.from(byKey, (series) => (series ? this.parts.push(series) : 0));
    this.counts = new Uint32Array(this.parts.length + 1);
  }

  add(counter: Counter, bin: number, rows: Rows): void {
    const { keys, placeOfKey, parts, counts } = this;
    if (rows.length === 0 || parts.length === 0) return;
    for (let i = 0; i < rows.length; i++) counts[placeOfKey[keys[rows[i]]]]++;
    for (let place = 1; place < counts.length; place++)
      if (counts[place] > 0) parts[place - 1][counter][bin] = counts[place];
    counts.fill(0);
  }
}

/** The whole site comes first. */
export function buildSeries(facets: Facets, rows: Rows, axis: TimeAxis, norms: Norms): Series[] {
  const site = newSeries(axis.bins, () => true);
  const routes = partsOf(facets, rows, axis.bins, 'route', Math.min(MAX_ROUTES, Math.ceil(MAX_CELLS / axis.bins)));
  const servers = partsOf(facets, rows, axis.bins, 'server', MAX_SERVERS);
  const { failed } = facets.table;
  const counted = [
    new PartCounter(facets.dimension('route').keys, routes),
    new PartCounter(facets.dimension('server').keys, servers),
  ];
  const isSlow = where((row) => norms.isSlow(row));
  for (let bin = 0; bin < axis.bins; bin++) {
    const requests = axis.rowsIn({ from: bin, to: bin + 1 });
    const errors = keep(requests, [ofKind(failed, 1)]);
    const add = (counter: Counter, some: Rows): void => {
      site[counter][bin] = some.length;
      for (const parts of counted) parts.add(counter, bin, some);
    };
    add('requests', requests);
    add('slow', keep(requests, [isSlow]));
    for (const symptom of ['failed', 'refused'] as const)
      add(
        symptom,
        errors.filter((row) => norms.shows(symptom, row)),
      );
  }
  const parts = [...servers, ...routes].filter((series) => series !== undefined);
  // Keys depend on which thread met a value first, so their order must not show.
  return [site, ...parts.sort((a, b) => compareNames(JSON.stringify(a.part), JSON.stringify(b.part)))];
}
