import { isAmount, type Field } from '../../fields/log-fields';
import { holdsSecret } from '../../fields/secret-names';
import { exactTerm, termName } from '../../common/filter-terms';
import { plural } from '../../common/wording';
import { topN, compareNames } from '../top-n';
import { unlessChanged, type TableView } from '../columns/table-view';
import { commonParameters } from '../columns/parameters';
import { requestsByKey } from '../weights';
import { KINDS } from './filter';

/** `text` replaces the term that is being typed. */
export interface Completion {
  text: string;
  detail: string;
}

const MOST_VALUES = 12;
const MOST_FIELDS = 60;
const KIND: Completion = { text: 'is:', detail: KINDS.join(', ') };

function commonValues(view: TableView, field: Field, typed: string): Completion[] {
  const dimension = view.dimension(field.name);
  const counts = requestsByKey(view.table, view.allRows, dimension);
  function* matching(): Generator<number> {
    for (const key of counts.keys())
      if (counts[key] > 0 && dimension.label(key)?.toLowerCase().includes(typed)) yield key;
  }
  return topN(
    matching(),
    MOST_VALUES,
    (a, b) => counts[b] - counts[a] || compareNames(dimension.label(a), dimension.label(b)),
  )
    .filter((key) => !holdsSecret(dimension.label(key) ?? ''))
    .map((key) => ({ text: exactTerm(field.name, dimension.label(key)), detail: plural(counts[key], 'request') }));
}

function fieldNames(view: TableView, typed: string): Completion[] {
  const fields = [
    ...view.offeredFields,
    ...(typed.length > 1 ? unlessChanged(() => commonParameters(view)).found : []),
  ];
  const having = (test: (name: string) => boolean): Field[] =>
    fields.filter((field) => view.fields.namesOf(field).some(test));
  const matching = new Set([
    ...fields.filter(({ name }) => termName(name).toLowerCase().startsWith(typed)),
    ...having((name) => name.startsWith(typed)),
    ...having((name) => typed.length > 2 && name.includes(typed)),
  ]);
  const completions = [...matching]
    .slice(0, MOST_FIELDS)
    .map((field) => ({ text: termName(field.name) + (isAmount(field) ? '>' : ':'), detail: field.about }));
  return KIND.text.startsWith(typed) ? [...completions, KIND] : completions;
}

function completeTerm(view: TableView, term: string): Completion[] {
  const colon = term.indexOf(':');
  if (colon < 0) return /[<>=]/.test(term) ? [] : fieldNames(view, term);
  const name = term.slice(0, colon);
  const typed = term.slice(colon + 1).replace(/["*]/g, '');
  const field = view.fields.find(name);
  const words = name === 'is' ? KINDS : field?.type === 'status' ? ['5xx', '4xx'] : [];
  return [
    ...words.filter((word) => word.startsWith(typed)).map((word) => ({ text: `${name}:${word}`, detail: '' })),
    ...(field && !field.isSecret && !isAmount(field) ? commonValues(view, field, typed) : []),
  ];
}

/** Field names, and after one the values that the log holds most often. */
export function complete(view: TableView, term: string): Completion[] {
  const sign = term.startsWith('-') ? '-' : '';
  return completeTerm(view, term.slice(sign.length).toLowerCase()).map(({ text, detail }) => ({
    text: sign + text,
    detail,
  }));
}
