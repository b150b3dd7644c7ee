// Who sent each request. Thirty slow requests from one visitor are one piece of evidence, not thirty.
import { NO_TEXT } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import { countByKey } from '../aggregates/groups';
import type { TableView } from '../columns/table-view';
import { keepRows } from '../row-predicates';
import type { Rows } from '../rows';
import type { TimeAxis } from './time-axis';

export const enum Role {
  Visitor,
  /** A proxy, a masked or missing address, or the one caller of a service. It stands for any number of people. */
  Shared,
  /** It asks for one route at all hours. */
  Monitor,
  Scanner,
}

const VISIT_SECONDS = 600;
/** Behind a shared address, only the agent and the time tell people apart. */
const SHARED_VISIT_SECONDS = { ofAgent: 120, alone: 10 };
const MIN_AGENTS = 4;
/** What Application Insights writes for every client. */
const MASKED = '0.0.0.0';
const FEW_ADDRESSES = 100;
const SHARED_FROM = 0.03;
const MIN_RECORDS = 20;

function rolesOf(view: TableView, axis: TimeAxis, masked: number): Uint8Array {
  const { ids, dictionary } = view.table.column('client');
  const routes = view.dimension('route').keys;
  const agents = view.table.column('agent').ids;
  const zeros = (): Uint32Array => new Uint32Array(dictionary.size);
  const [records, bins, hours, lastBin, lastRoute, routeChanges, lastAgent, agentChanges] = Array.from(
    { length: 8 },
    zeros,
  );
  const hourOf = (bin: number): number => Math.floor(axis.starts[bin] / 3600);
  let [busyBins, busyHours, latest] = [0, 0, 0];
  for (let bin = 0; bin < axis.bins; bin++) {
    const rows = axis.rowsIn({ from: bin, to: bin + 1 });
    if (rows.length === 0) continue;
    if (busyBins++ === 0 || hourOf(latest) !== hourOf(bin)) busyHours++;
    latest = bin;
    for (let i = 0; i < rows.length; i++) {
      const id = ids[rows[i]];
      if (lastRoute[id] !== routes[rows[i]]) routeChanges[id]++;
      lastRoute[id] = routes[rows[i]];
      if (lastAgent[id] !== agents[rows[i]]) agentChanges[id]++;
      lastAgent[id] = agents[rows[i]];
      if (records[id]++ > 0 && lastBin[id] === bin) continue;
      if (bins[id]++ === 0 || hourOf(lastBin[id]) !== hourOf(bin)) hours[id]++;
      lastBin[id] = bin;
    }
  }
  return new Uint8Array(dictionary.size).map((_, id) => {
    const [count, share] = [records[id], records[id] / axis.rows.length];
    if (id === NO_TEXT || id === masked) return Role.Shared;
    if (count < MIN_RECORDS) return Role.Visitor;
    const isSteady = busyHours >= 3 && hours[id] >= 0.8 * busyHours;
    if (isSteady && routeChanges[id] <= 1 + 0.05 * count && share < 0.95) return Role.Monitor;
    const isCrowd = agentChanges[id] >= Math.max(MIN_RECORDS, 0.1 * count) && routeChanges[id] >= 0.4 * count;
    return isCrowd || (share >= SHARED_FROM && bins[id] >= 0.5 * busyBins) ? Role.Shared : Role.Visitor;
  });
}

export class Visitors {
  /** By the id of a client. */
  readonly roles: Uint8Array;
  private readonly table: RequestTable;
  private readonly masked: number;
  private readonly clients: ArrayLike<number>;

  constructor(view: TableView, axis: TimeAxis) {
    this.table = view.table;
    this.clients = view.table.column('client').ids;
    const { dictionary } = view.table.column('client');
    this.masked = dictionary.size > FEW_ADDRESSES ? NO_TEXT : dictionary.matching((text) => text === MASKED).indexOf(1);
    this.roles = rolesOf(view, axis, this.masked);
  }

  clientOf(row: number): number {
    return this.clients[row];
  }

  roleOf(row: number): Role {
    return this.roles[this.clients[row]];
  }

  /** How many of the rows count as independent, where one visit counts for `perVisit` at most. In order of minute. */
  witnesses(rows: Rows, perVisit: number): number {
    const { time } = this.table;
    const agents = this.table.column('agent').ids;
    const sharedSeconds = SHARED_VISIT_SECONDS[this.hasAgents ? 'ofAgent' : 'alone'];
    const visits = new Map<number, { began: number; count: number }>();
    let count = 0;
    for (const row of rows) {
      const isShared = this.roleOf(row) === Role.Shared;
      const visitor = isShared ? -1 - agents[row] : this.clients[row];
      let visit = visits.get(visitor);
      if (!visit || time[row] - visit.began >= (isShared ? sharedSeconds : VISIT_SECONDS))
        visits.set(visitor, (visit = { began: time[row], count: 0 }));
      if (visit.count++ < perVisit) count++;
    }
    return count;
  }

  /** How many chances there were for the rows not to come: one for each client, and each row of a shared address. */
  arrivals(rows: Rows): number {
    const own = keepRows(rows, (row) => this.roleOf(row) === Role.Visitor || this.roleOf(row) === Role.Scanner);
    return this.addresses(own) + rows.length - own.length;
  }

  /** How many of the rows each client sent, the most first. */
  recordsByClient(rows: Rows): Uint32Array {
    const counts = countByKey(rows, { keys: this.table.column('client').ids, size: this.roles.length });
    return counts
      .filter((count) => count > 0)
      .sort()
      .reverse();
  }

  /** Distinct addresses; 0 where the log has none. */
  addresses(rows: Rows): number {
    const seen = new Uint8Array(this.roles.length);
    let count = 0;
    for (const row of rows) {
      const id = this.clients[row];
      if (id !== NO_TEXT && id !== this.masked && !seen[id]) count += seen[id] = 1;
    }
    return count;
  }

  /** Whether at least so many people are behind the rows. An agent at a shared address is taken for two. */
  areAtLeast(count: number, rows: Rows): boolean {
    const agents = this.table.column('agent').ids;
    const shared = keepRows(rows, (row) => this.roleOf(row) === Role.Shared);
    if (shared.length > 0 && !this.hasAgents) return true;
    return this.addresses(rows) + 2 * new Set(shared.map((row) => agents[row])).size >= count;
  }

  private get hasAgents(): boolean {
    return this.table.column('agent').dictionary.size > MIN_AGENTS;
  }
}
