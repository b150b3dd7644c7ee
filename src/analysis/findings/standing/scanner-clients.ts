// Clients that try paths at random, in search of something to break into.
import { isStaticFile } from '../../columns/routes';
import type { TableView } from '../../columns/table-view';
import { keep, keepRows, ofKind } from '../../row-predicates';
import { countByKey } from '../../loops';
import type { Rows } from '../../rows';
import { Role, type Visitors } from '../visitors';

/** What scanners look for, and a site on IIS seldom has. */
const PROBED =
  /\.(php\d?|cgi|env|git|bak|sql|ini|jsp|action)\b|\/(wp-|cgi-bin|phpmy|myadmin|mysql|actuator|\.(aws|ssh|svn|vscode))|\.\.[/\\]/i;
const MIN_PROBED = 5;
/** Without those, it takes so many paths that do not exist and that nobody else asks for. */
const MIN_PATHS = 20;

/** Gives them their role. */
export function markScanners(view: TableView, rows: Rows, visitors: Visitors): void {
  const { table } = view;
  const [resource, client, bot] = ['resource', 'client', 'bot'].map((name) => view.dimension(name));
  const failures = keep(rows, [ofKind(table.failed, 1)]);
  const refused = keepRows(
    failures,
    (row) => table.status[row] >= 400 && table.status[row] < 500 && table.status[row] !== 401,
  );
  if (refused.length === 0) return;
  const refusals = countByKey(refused, client);
  const suspects = keepRows(refused, (row) => {
    const id = client.keys[row];
    return refusals[id] >= Math.max(MIN_PROBED, 0.6 * visitors.records[id]) && visitors.roleOf(row) === Role.Visitor;
  });
  if (suspects.length === 0) return;
  const [asked, failedFor] = [rows, suspects].map((some) => countByKey(some, resource));
  const paths = new Map<number, { probed: Set<number>; unknown: Set<number> }>();
  for (const row of suspects) {
    const key = resource.keys[row];
    const own = paths.get(client.keys[row]) ?? { probed: new Set(), unknown: new Set() };
    paths.set(client.keys[row], own);
    if (own.probed.size < MIN_PROBED && PROBED.test(resource.label(key) ?? '')) own.probed.add(key);
    // A search engine asks for pages that are long gone, and a browser for the pictures of a broken page.
    const isOrdinary =
      /bot|spider|slurp/i.test(bot.label(bot.keys[row]) ?? '') || isStaticFile(resource.label(key) ?? '');
    if (asked[key] === failedFor[key] && !isOrdinary) own.unknown.add(key);
  }
  for (const [id, { probed, unknown }] of paths)
    if (probed.size >= MIN_PROBED || unknown.size >= MIN_PATHS) visitors.roles[id] = Role.Scanner;
}
