// What can be wrong with one request, and how much of it makes an incident.
import type { RequestTable } from '../../../table/request-table';

export interface Symptom {
  name: 'failed' | 'slow' | 'stalled' | 'missing' | 'refused' | 'redirected' | 'shrunk';
  bit: number;
  /** The bits of the symptoms that are the same trouble, in another degree. */
  family: number;
  /** The least rise in the share of requests that have it. */
  rise: number;
  /** The fewest that count as evidence. */
  least: number;
  /** How many of one visit's requests count as evidence. A poor link makes them all slow, but fails none. */
  perVisit: number;
  /** Fewer may have brought it on themselves, by their link or by what they ask for, unless it goes on and on. */
  clients: number;
  /** Of one request. */
  harm: number;
}

type Rule = Omit<Symptom, 'name' | 'bit' | 'family'>;

const symptom = (name: Symptom['name'], bit: number, rule: Rule, family = bit): Symptom => ({
  name,
  bit,
  family,
  ...rule,
});

export const FAILED = symptom('failed', 1, { rise: 0.02, least: 8, perVisit: 4, harm: 4, clients: 0 });
export const SLOW = symptom('slow', 2, { rise: 0.3, least: 8, perVisit: 1, harm: 1, clients: 6 }, 2 | 4);
export const STALLED = symptom('stalled', 4, { rise: 0.05, least: 10, perVisit: 2, harm: 2, clients: 5 }, 2 | 4);
export const MISSING = symptom('missing', 8, { rise: 0.15, least: 20, perVisit: 2, harm: 0.3, clients: 3 });
export const REFUSED = symptom('refused', 16, { rise: 0.1, least: 12, perVisit: 2, harm: 0.5, clients: 3 });
export const REDIRECTED = symptom('redirected', 32, { rise: 0.3, least: 16, perVisit: 2, harm: 0.3, clients: 3 });
/** A success with a tiny body, as an error page or an empty list has. */
export const SHRUNK = symptom('shrunk', 64, { rise: 0.4, least: 20, perVisit: 1, harm: 0.5, clients: 3 });

export const SYMPTOMS = [FAILED, SLOW, STALLED, MISSING, REFUSED, REDIRECTED, SHRUNK];

/** 5xx, and whatever telemetry calls a failure. */
export const isServerFailure = ({ failed, status }: RequestTable, row: number): boolean =>
  failed[row] === 1 && !(status[row] >= 400 && status[row] < 500);

export const isNotFound = (status: number): boolean => status === 404 || status === 410;

export const isRedirect = (status: number): boolean => status > 300 && status <= 308 && status !== 304;
