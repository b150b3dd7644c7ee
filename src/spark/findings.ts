// Findings for a Spark report. The job draws a weighted sample of a fixed size, and the engine searches that.
import type { Finding } from '../analysis/findings/finding';
import type { Report } from '../analysis/report';
import { parseTerms } from '../common/filter-terms';
import type { FindingKind } from '../common/findings';
import { formatCount } from '../common/wording';
import { startEngine } from '../engine/threads/start-engine';
import { RECORD_MAP, recordsOf } from './sample';

/** The others rest on each client's run of requests, on referrers, or on where headers repeat. */
const SEEN: FindingKind[] = ['errors', 'latency', 'drop'];
const UNSEEN =
  'Surges, abuse, standing problems and restarts are not looked for on Spark: fetch a period to see those.';
const NOTHING_DRAWN = 'No period could be judged: the sample has no entry with a time.';
const ESTIMATES = ' Its counts are estimates from a sample.';

/** The job knows no bots. Without such a term the filter selects more, and the dashboard can then narrow it. */
const withoutBots = (filter: string): string =>
  parseTerms(filter)
    .flatMap(({ field, start, end }) => (field?.text === 'bot' ? [] : filter.slice(start, end)))
    .join(' ');

export interface SampleSearch {
  found: Finding[];
  drawn: number;
  verdict: string;
}

export async function searchSample(sample: Buffer, assets: string): Promise<SampleSearch> {
  const ignore = (): void => undefined;
  // It starts up while the records are made.
  const thread = startEngine(assets, { progress: ignore, loadStarted: ignore }, ignore);
  try {
    const records = recordsOf(sample);
    if (records.length === 0) return { found: [], drawn: 0, verdict: NOTHING_DRAWN };
    const chunks = [Buffer.from(records.join('\n'))];
    await thread.remote.open({ sources: [{ kind: 'bytes', name: 'sample', chunks }], options: { maps: [RECORD_MAP] } });
    const [found, { text }] = await Promise.all([thread.remote.findings({}), thread.remote.verdict({})]);
    return { found, drawn: records.length, verdict: text };
  } finally {
    await thread.stop();
  }
}

export function withFindings(report: Report, { found, drawn, verdict }: SampleSearch): Report {
  const { entries, filter } = report;
  const isWhole = drawn === entries;
  const estimates = isWhole ? '' : ESTIMATES;
  const findings = found
    // A filter can cut a gap that is no outage, and the sample has no rows outside it to tell by.
    .filter(({ kind }) => SEEN.includes(kind) && !(filter && kind === 'drop'))
    .map((finding) => ({
      ...finding,
      summary: finding.summary + estimates,
      description: finding.description + estimates,
      affected: isWhole ? finding.affected : null,
      filter: `${filter ?? ''} ${withoutBots(finding.filter)}`.trim(),
      example: null,
    }));
  const sampled = `Findings come from a sample of ${formatCount(drawn)} entries, in which a small incident may not show.`;
  const notes = [...report.notes, isWhole ? UNSEEN : `${sampled} ${UNSEEN}`];
  return { ...report, findings, verdict: findings.length > 0 ? undefined : verdict, notes };
}
