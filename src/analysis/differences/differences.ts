// What is different about some rows: the values that are far more common inside them than in the rest.
import type { Field } from '../../fields/log-fields';
import { holdsSecret } from '../../fields/secret-names';
import { exactTerm } from '../../common/filter-terms';
import { topN, compareNames } from '../top-n';
import type { Dimension } from '../columns/dimensions';
import { unlessChanged, type TableView } from '../columns/table-view';
import { keepRows } from '../row-predicates';
import { inChunks, sampleOf, type Rows } from '../rows';
import { promisingFields } from './screening';
import { shareZ, sum } from '../statistics';
import { countByKey } from '../loops';
import { timeRange } from '../aggregates/summary';
import { evidenceOf, sizeOf, sizesByKey, without, type Size } from '../weights';

export interface Difference {
  field: string;
  value: string;
  /** The value's share of the requests in question, and of the rest. */
  inside: number;
  outside: number;
  /** The filter term that selects it. */
  term: string;
}

interface Candidate extends Difference {
  dimension: Dimension;
  key: number;
  score: number;
}

const MIN_GAP = 0.1;
const MIN_LIFT = 1.3;
const MIN_Z = 3.5;
const MIN_RECORDS = 3;
const VALUES_PER_FIELD = 3;
/** Of two values that explain equally well, that of the earlier field is named. */
const preferenceAt = (place: number): number => 1 - 0.015 * Math.min(place, 13);
/** Enough to tell whether one value only repeats another. The shares that are shown use every row. */
const SAMPLE_ROWS = 40_000;

function setBits(rows: Rows, bits: Int32Array): void {
  for (let i = 0; i < rows.length; i++) bits[rows[i] >> 5] |= 1 << rows[i];
}

/** Compares subsets of a population with the rest of it. */
export class Contrast {
  private readonly size: Size;
  private readonly populationSample: Rows;
  private fileTimes: { first: number; last: number }[] | undefined;

  constructor(
    private readonly view: TableView,
    private readonly population: Rows,
  ) {
    this.size = sizeOf(view.table, population);
    this.populationSample = sampleOf(population, SAMPLE_ROWS);
  }

  /** The wanted fields and parameters that could explain the rows, and why any others could not be looked at. */
  fieldsToTry(inside: Rows, isWanted: (field: Field) => boolean): { names: string[]; remarks: string[] } {
    const held = this.view.fields.all.filter((field) => !field.source && field.explains && isWanted(field));
    const outside = this.sampleOutside(inside);
    const { found, remarks } = unlessChanged(() =>
      inside.length > 0 && outside.length > 0 ? promisingFields(this.view, inside, outside, isWanted) : [],
    );
    const { failures } = this.view.table.store;
    const others = found.filter(({ name }) => !failures.has(name));
    this.view.require(others, { areOptional: true });
    return {
      names: [...held, ...others].map(({ name }) => name),
      remarks: [...new Set([...remarks, ...found.flatMap(({ name }) => failures.get(name) ?? [])])],
    };
  }

  /** Ranked by how much each explains, without values that only repeat a better one. */
  explain(inside: Rows, fields: string[], most: number): Difference[] {
    if (inside.length === 0 || inside.length === this.population.length) return [];
    const candidates = fields
      .filter((field) => field !== 'file' || this.filesRunSideBySide(inside))
      .flatMap((field, place) => this.candidates(inside, field, preferenceAt(place)))
      .sort((a, b) => b.score - a.score);
    if (candidates.length === 0) return [];
    const samples = [sampleOf(inside, SAMPLE_ROWS), this.sampleOutside(inside)] as const;
    const kept: Candidate[] = [];
    for (const candidate of candidates) {
      const adds = (better: Candidate): boolean =>
        better.field === candidate.field || residual(candidate, better, ...samples, this.view.table.weight) >= MIN_GAP;
      if (kept.length < most && kept.every(adds)) kept.push(candidate);
    }
    return kept.map(({ field, value, inside, outside, term }) => ({ field, value, inside, outside, term }));
  }

  private sampleOutside(inside: Rows): Rows {
    const bits = new Int32Array((this.view.table.rows >> 5) + 1);
    inChunks(inside, (chunk) => setBits(chunk, bits));
    return keepRows(this.populationSample, (row) => (bits[row >> 5] & (1 << row)) === 0);
  }

  private candidates(rows: Rows, field: string, preference: number): Candidate[] {
    const dimension = this.view.dimension(field);
    if (dimension.size === 1) return [];
    const { table } = this.view;
    const isLoaded = this.view.fields.get(field).source !== undefined;
    const totals = sizesByKey(table, this.population, dimension, this.view.recordsBy(field, this.population));
    const records = countByKey(rows, dimension);
    const sizes = sizesByKey(table, rows, dimension, records);
    const these = sizeOf(table, rows);
    const rest = without(this.size, these);
    const found: Candidate[] = [];
    for (let key = 0; key < dimension.size; key++) {
      if (records[key] < MIN_RECORDS) continue;
      const here = sizes(key);
      const elsewhere = without(totals(key), here);
      const [inside, outside] = [here.requests / these.requests, elsewhere.requests / rest.requests];
      if (inside - outside < MIN_GAP || inside < outside * MIN_LIFT) continue;
      const value = dimension.label(key);
      if (value === null || shareZ(evidenceOf(here, these), evidenceOf(elsewhere, rest)) < MIN_Z) continue;
      if (isLoaded && holdsSecret(value)) continue;
      const term = exactTerm(field, value);
      found.push({ field, value, inside, outside, term, dimension, key, score: (inside - outside) * preference });
    }
    return topN(found, VALUES_PER_FIELD, (a, b) => b.score - a.score || compareNames(a.value, b.value));
  }

  /** Files of different servers can explain something. Files of different days only repeat the time. */
  private filesRunSideBySide(inside: Rows): boolean {
    const { view } = this;
    if (view.table.files.length < 2) return false;
    if (!this.fileTimes) {
      this.fileTimes = view.table.files.map(() => ({ first: Infinity, last: 0 }));
      for (const { file, firstRow, endRow } of view.table.spans) {
        const times = this.fileTimes[file];
        const { first, last } = timeRange(view, view.allRows.subarray(firstRow, endRow)) ?? times;
        this.fileTimes[file] = { first: Math.min(first, times.first), last: Math.max(last, times.last) };
      }
    }
    const range = timeRange(view, inside);
    return !range || this.fileTimes.every(({ first, last }) => first <= range.last && last >= range.first);
  }
}

/** How much of a value's share inside remains once its correlation with a better value is allowed for. */
function residual(value: Candidate, better: Candidate, inside: Rows, outside: Rows, weight?: Float64Array): number {
  const cross = (rows: Rows): number[][] => {
    const counts = [
      [0, 0],
      [0, 0],
    ];
    for (const row of rows) {
      counts[Number(better.dimension.keys[row] === better.key)][Number(value.dimension.keys[row] === value.key)] +=
        weight ? weight[row] : 1;
    }
    return counts;
  };
  const rest = cross(outside);
  const own = cross(inside);
  const surplus = own.map(([withOther, withValue], side) => {
    const known = rest[side][0] + rest[side][1];
    return known < 5 ? 0 : withValue - ((withOther + withValue) * rest[side][1]) / known;
  });
  return (surplus[0] + surplus[1]) / sum(own.flat());
}
