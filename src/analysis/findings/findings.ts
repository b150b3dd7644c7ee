// Incidents and standing problems, each with its likely cause. docs/findings.md explains the method.
import type { TableView } from '../columns/table-view';
import { atAnyTime, select, trafficOf, type Query } from '../filter/filter';
import type { Rows } from '../rows';
import { DetectionContext } from './detection-context';
import { toFinding, type Finding } from './finding';
import { httpSysIncidents, splitByProducer } from './iis/http-sys';
import { coldStarts, withRestarts } from './iis/restarts';
import type { Incident } from './incident';
import { mergeIncidents } from './merge';
import { bandwidth } from './standing/bandwidth';
import { failing } from './standing/failing';
import { longWaits } from './standing/long-waits';
import { missingFiles } from './standing/missing-files';
import { scanners } from './standing/scanners';
import { standing } from './standing/standing';
import { symptomIncidents } from './symptoms/symptom-incidents';
import { overlap } from './time-axis';
import { byteSurges } from './traffic/byte-surges';
import { drops } from './traffic/drops';
import { surges } from './traffic/surges';

/** The rows under a wider filter, to tell a real change in traffic from one that the filter made. */
interface Unfiltered {
  /** Without the filter's terms on time. */
  surge: Rows;
  /** Without its terms on time and on outcome. */
  drop: Rows;
}

const MAX_FINDINGS = 20;
const SHORT_MINUTES = 90;

/** A filter that leaves out an hour, or the failures, makes no outage. */
function alsoIn(wider: Rows, context: DetectionContext, find: (context: DetectionContext) => Incident[]): Incident[] {
  const { view, axis, options } = context;
  const incidents = find(context);
  if (incidents.length === 0 || !options.isFiltered) return incidents;
  const { site } = splitByProducer(view.table, wider);
  if (site.length <= axis.rows.length) return incidents;
  const real = find(new DetectionContext(view, site, options));
  return incidents.filter((incident) => real.some((other) => overlap(incident, other) > 0.5));
}

function siteIncidents(context: DetectionContext, unfiltered: Unfiltered): Incident[] {
  if (context.axis.bins === 0) return [];
  const symptoms = symptomIncidents(context).map((incident) => withRestarts(context, incident));
  const rises = alsoIn(unfiltered.surge, context, (each) => [...surges(each), ...byteSurges(each)]);
  const failures = failing(context).map((problem) => standing(context.table, problem));
  const abuse = rises.filter(({ isHarmless }) => !isHarmless);
  // In this order, each takes the rows that the later ones would tell less about.
  const problems = [coldStarts, longWaits, missingFiles, scanners].flatMap((find) => find(context));
  problems.push(...bandwidth(context, abuse));
  // So short a log may lie wholly within an outage.
  const isShort = context.axis.bins < context.axis.binsOf(SHORT_MINUTES);
  return [
    ...symptoms,
    ...rises,
    ...alsoIn(unfiltered.drop, context, drops),
    ...failures.map((each): Incident => (isShort ? { ...each, kind: 'errors' } : each)),
    ...problems.map((problem) => standing(context.table, problem)),
  ];
}

/** Worst first. Throws MissingColumns. With `hidesPrivate`, no sentence holds the value of a query. */
export function findings(view: TableView, query: Query, hidesPrivate = false): Finding[] {
  const { table, fields } = view;
  const rows = select(view, query);
  const rowsOf = (wider: Query): Rows => (wider.filter === query.filter ? rows : select(view, wider));
  const unfiltered = { surge: rowsOf(atAnyTime(fields, query)), drop: rowsOf(trafficOf(fields, query)) };
  const { site, httpSys } = splitByProducer(table, rows);
  const context = new DetectionContext(view, site, { isFiltered: rows.length < table.rows, hidesPrivate });
  return mergeIncidents([...siteIncidents(context, unfiltered), ...httpSysIncidents(view, httpSys)])
    .slice(0, MAX_FINDINGS)
    .map((group) => toFinding(group, context))
    .map((finding) => ({ ...finding, filter: `${query.filter ?? ''} ${finding.filter}`.trim() }));
}
