// Which of the fields without a column could set some rows apart. Loading a column costs a pass over the log, and a
// sample of lines tells which are worth one.
import type { Field } from '../../fields/log-fields';
import { holdsSecret } from '../../fields/secret-names';
import { MAX_TEXT_COLUMNS } from '../../table/batch-layout';
import { topN, compareNames } from '../top-n';
import type { TableView } from '../columns/table-view';
import { parameterValues } from '../columns/parameters';
import { sampleOf, type Rows } from '../rows';
import { shareZ, sum } from '../statistics';

const SAMPLE_ROWS = 1000;
/** Looser than what is asked of a difference, since a sample may understate one. */
const MIN_GAP = 0.05;
const MIN_Z = 2.5;
const MAX_PARTS = 50;
const MIN_PART_ROWS = 5;

/** For each field's name, how many rows have each value. */
function countValues(view: TableView, rows: Rows, fields: Field[]): Map<string, Map<string, number>> {
  const counts = new Map<string, Map<string, number>>();
  for (const logged of view.readBack(rows)) {
    const values = fields.map((field) => [field, field.source ? logged.text(field.source) : null] as const);
    for (const [{ name, explains }, value] of [...values, ...parameterValues(view.fields, logged)]) {
      if (value === null || !explains) continue;
      const own = counts.get(name) ?? new Map<string, number>();
      counts.set(name, own.set(value, (own.get(value) ?? 0) + 1));
    }
  }
  return counts;
}

/** Undefined where there are neither such fields nor parameters, so that no line need be read. */
function unloadedFields({ fields }: TableView): Field[] | undefined {
  const unloaded = fields.all.filter((field) => field.source && field.explains);
  return unloaded.length > 0 || fields.find('query') ? unloaded : undefined;
}

/** As many as one pass loads, in the order of the log's fields, with parameters last. */
export function promisingFields(
  view: TableView,
  inside: Rows,
  outside: Rows,
  isWanted: (field: Field) => boolean,
): Field[] {
  const { fields } = view;
  const unloaded = unloadedFields(view);
  if (!unloaded) return [];
  const samples = [inside, outside].map((rows) => sampleOf(rows, SAMPLE_ROWS).toSorted());
  const [here, elsewhere] = samples.map((rows) => countValues(view, rows, unloaded));
  const gapOf = (name: string, [value, hits]: [string, number]): number => {
    const these = { hits, trials: samples[0].length };
    const rest = { hits: elsewhere.get(name)?.get(value) ?? 0, trials: samples[1].length };
    const gap = these.hits / these.trials - rest.hits / rest.trials;
    return gap >= MIN_GAP && shareZ(these, rest) >= MIN_Z && !holdsSecret(value) ? gap : 0;
  };
  const scored = [...here]
    .map(([name, values]) => ({ name, gap: Math.max(...[...values].map((counted) => gapOf(name, counted))) }))
    .filter(({ name, gap }) => gap > 0 && isWanted(fields.get(name)));
  const names = topN(scored, MAX_TEXT_COLUMNS, (a, b) => b.gap - a.gap || compareNames(a.name, b.name)).map(
    ({ name }) => name,
  );
  const logged = unloaded.map(({ name }) => name).filter((name) => names.includes(name));
  return [...new Set([...logged, ...names])].map((name) => fields.get(name));
}

/** Those that split the rows into a few large parts, as a site, a port or a tenant does. */
export function fewValuedFields(view: TableView, rows: Rows, isWanted: (field: Field) => boolean): Field[] {
  const unloaded = unloadedFields(view);
  if (!unloaded) return [];
  const sample = sampleOf(rows, SAMPLE_ROWS).toSorted();
  const scored = [...countValues(view, sample, unloaded)].flatMap(([name, values]) => {
    const counts = [...values.values()];
    const present = sum(counts);
    const splits = present >= MIN_GAP * sample.length && counts[0] < sample.length && values.size <= MAX_PARTS;
    return splits && present >= MIN_PART_ROWS * values.size && isWanted(view.fields.get(name)) ? { name, present } : [];
  });
  const most = topN(scored, MAX_TEXT_COLUMNS / 2, (a, b) => b.present - a.present || compareNames(a.name, b.name));
  return most.map(({ name }) => view.fields.get(name));
}
