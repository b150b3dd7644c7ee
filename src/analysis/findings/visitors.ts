// Who sent each request. Thirty slow requests from one visitor are one piece of evidence, not thirty.
import { NO_TEXT } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import { countByKey } from '../loops';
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

// A client's tallies lie together, so that a row touches one cache line.
const enum Tally {
  Records,
  Bins,
  Hours,
  /** Counted from 1, as is the next. */
  LastBin,
  LastHour,
  /** The last route and agent, and how often each has changed. */
  LastRoute,
  LastAgent,
  RouteChanges,
  AgentChanges,
  Stride,
}

function tallyBin(view: TableView, rows: Rows, bin: number, hour: number, tallies: Int32Array): void {
  const [clients, agents] = [view.table.column('client').ids, view.table.column('agent').ids];
  const routes = view.dimension('route').keys;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const at = clients[row] * Tally.Stride;
    const route = routes[row];
    const agent = agents[row];
    tallies[at + Tally.Records]++;
    tallies[at + Tally.Bins] += +(tallies[at + Tally.LastBin] !== bin);
    tallies[at + Tally.Hours] += +(tallies[at + Tally.LastHour] !== hour);
    tallies[at + Tally.RouteChanges] += +(tallies[at + Tally.LastRoute] !== route);
    tallies[at + Tally.AgentChanges] += +(tallies[at + Tally.LastAgent] !== agent);
    tallies[at + Tally.LastBin] = bin;
    tallies[at + Tally.LastHour] = hour;
    tallies[at + Tally.LastRoute] = route;
    tallies[at + Tally.LastAgent] = agent;
  }
}

function clientsOf(view: TableView, axis: TimeAxis, masked: number): { roles: Uint8Array; records: Uint32Array } {
  const { size } = view.table.column('client').dictionary;
  const tallies = new Int32Array(size * Tally.Stride);
  let [busyBins, busyHours, latest] = [0, 0, NaN];
  for (let bin = 0; bin < axis.bins; bin++) {
    const rows = axis.rowsIn({ from: bin, to: bin + 1 });
    if (rows.length === 0) continue;
    const hour = Math.floor(axis.starts[bin] / 3600);
    if (hour !== latest) busyHours++;
    latest = hour;
    tallyBin(view, rows, ++busyBins, busyHours, tallies);
  }
  const records = new Uint32Array(size).map((_, id) => tallies[id * Tally.Stride + Tally.Records]);
  const roles = new Uint8Array(size).map((_, id) => {
    const count = records[id];
    if (id === NO_TEXT || id === masked) return Role.Shared;
    if (count < MIN_RECORDS) return Role.Visitor;
    const own = (tally: Tally): number => tallies[id * Tally.Stride + tally];
    const share = count / axis.rows.length;
    const isSteady = busyHours >= 3 && own(Tally.Hours) >= 0.8 * busyHours;
    if (isSteady && own(Tally.RouteChanges) <= 1 + 0.05 * count && share < 0.95) return Role.Monitor;
    const isCrowd =
      own(Tally.AgentChanges) >= Math.max(MIN_RECORDS, 0.1 * count) && own(Tally.RouteChanges) >= 0.4 * count;
    return isCrowd || (share >= SHARED_FROM && own(Tally.Bins) >= 0.5 * busyBins) ? Role.Shared : Role.Visitor;
  });
  return { roles, records };
}

export class Visitors {
  /** By the id of a client. */
  readonly roles: Uint8Array;
  readonly records: Uint32Array;
  private readonly table: RequestTable;
  private readonly masked: number;
  private readonly clients: ArrayLike<number>;

  constructor(view: TableView, axis: TimeAxis) {
    this.table = view.table;
    this.clients = view.table.column('client').ids;
    const { dictionary } = view.table.column('client');
    this.masked = dictionary.size > FEW_ADDRESSES ? NO_TEXT : dictionary.matching((text) => text === MASKED).indexOf(1);
    ({ roles: this.roles, records: this.records } = clientsOf(view, axis, this.masked));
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
