import type { FindingKind } from '../../common/findings';
import type { Rows } from '../rows';
import type { Cause, Scope } from './scope';
import type { Period } from './time-axis';

/** What one detector saw, before those with a common cause are put together. Its period is in seconds. */
export interface Incident extends Period {
  kind: FindingKind;
  /** A clause, such as "412 requests for /pay failed with status 500". */
  what: string;
  /** What follows that clause, from its punctuation on, where this incident leads its finding. */
  detail?: string;
  /** Further clauses, which are told wherever it stands in its finding. */
  notes?: string[];
  /** One sentence on what to check next. */
  advice: string;
  /** Which kind of request it is about. Empty for everything. */
  scope: Scope;
  causes: Cause[];
  /** The times within its period at which it showed, if not all along. */
  bursts?: Period[];
  /** Filter terms to add to those of the time and the scope. */
  terms?: string[];
  /** The affected requests. */
  rows: Rows;
  /** Of `rows`, the middle one unless given. */
  exampleRow?: number;
  /** In slow requests, or what is as bad. */
  harm: number;
  /** It is worth telling only beside another incident, as a rush of visitors is. */
  isHarmless?: boolean;
}
