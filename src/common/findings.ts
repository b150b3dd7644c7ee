// What every front end knows of a finding.
import { plural } from './wording';

/** An incident has a beginning and an end. */
export const INCIDENT_KINDS = ['errors', 'latency', 'surge', 'drop'] as const;

export const FINDING_KINDS = [...INCIDENT_KINDS, 'standing'] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Affected {
  requests: number;
  /** Distinct addresses; null where the log has none. */
  clients: number | null;
}

export const isIncident = ({ kind }: { kind: FindingKind }): boolean => kind !== 'standing';

/** Who was affected, and what to check next. */
export function followUp({ affected, advice }: { affected: Affected | null; advice: string }): string {
  if (!affected) return advice;
  const clients = affected.clients === null ? '' : ` from ${plural(affected.clients, 'client')}`;
  return `${plural(affected.requests, 'request')}${clients}. ${advice}`;
}
