// What every section of the dashboard shares.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Clock } from './clock';
import { parseTerms, type DashboardStatus, type Description, type Query, type RankingOptions } from './protocol';
import type { View, ViewState } from './view-state';

export interface DashboardContext extends ViewState {
  status: DashboardStatus;
  log: Description;
  clock: Clock;
  /** The view's filter, with the false alarms left out if they are hidden. */
  query: Query;
  ranking: RankingOptions;
}

export const DashboardScope = createContext<DashboardContext | undefined>(undefined);

export function useDashboard(): DashboardContext {
  const dashboard = useContext(DashboardScope);
  if (!dashboard) throw new Error('A section was shown outside the dashboard.');
  return dashboard;
}

/** False for a stored report. Whatever filters, exports or opens a line needs the index, and is left out without it. */
export const useIndexed = (): boolean => !useDashboard().status.stored;

/** False for a log that could not tell of one. A stored report does not list its fields. */
export const showsErrors = ({ fields, whole }: Description): boolean =>
  whole.errors > 0 ||
  whole.entries === 0 ||
  fields.length === 0 ||
  fields.includes('status') ||
  fields.includes('reason');

export const termsOf = (filter: string): string[] =>
  parseTerms(filter).map(({ start, end }) => filter.slice(start, end));

const RANGE = /^(time|ms):[^,]*\.\.[^,]*$/;

/** A new term takes the place of its opposite, and a range that of an earlier range. */
export function withTerms(filter: string, added: string): string {
  const next = termsOf(added);
  const unsigned = (term: string): string => term.replace(/^-/, '');
  const replaces = (term: string, old: string): boolean =>
    unsigned(term) === unsigned(old) || (RANGE.test(term) && RANGE.exec(term)?.[1] === RANGE.exec(old)?.[1]);
  return [...termsOf(filter).filter((old) => !next.some((term) => replaces(term, old))), ...next].join(' ');
}

/** `also` changes in the same step, so that Back undoes both. */
export function useNarrow(): (terms: string, also?: Partial<View>) => void {
  const { view, change } = useDashboard();
  return (terms, also) => change({ filter: withTerms(view.filter, terms), ...also });
}
