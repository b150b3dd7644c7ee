// Which requests of a period had a symptom: everything, some values of a field, or a pair of those.
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { gainOfSplit } from '../../statistics';
import { compareNames } from '../../top-n';
import { requestsByKey, type Evidence } from '../../weights';
import type { CauseField } from '../cause-fields';
import type { DetectionContext } from '../detection-context';
import { holds, within, type Condition, type Scope } from '../scope';
import type { Period } from '../time-axis';
import { usualShare } from './raised-shares';
import type { Symptom } from './symptoms';

export interface Narrowed {
  scope: Scope;
  /** The share of the scope's requests that had the symptom in the period, and at other times. */
  share: number;
  usual: number;
  /** Whether the first guess was only the part in which trouble everywhere showed best. */
  isWidened: boolean;
}

/** What a condition must hold of the hits beyond the usual, so that the rest is calm. */
const COVERED = 0.8;
const MIN_GAIN = 6;
const MAX_CONDITIONS = 2;
const MAX_ROUTES = 30;
const MAX_VALUES = 3;
/** More than two values that are this much of the traffic, or of the main values, are "everything". */
const MOST_TRAFFIC = 0.5;
const MOST_VALUES = 0.7;

/** The rows of a period, and rows of the same kind at other times. */
type Sides = [Rows, Rows];

class Narrowing {
  private readonly siteUsual: number;

  constructor(
    private readonly context: DetectionContext,
    private readonly symptom: Symptom,
    private readonly sides: Sides,
  ) {
    this.siteUsual = context.shareOf(sides[1], (row) => context.symptoms.isUnexplained(symptom, row));
  }

  /** That the background goes on does not make trouble less than everything. */
  withoutCalmBackground(): Narrowing {
    const { context } = this;
    const [pages, background] = [false, true].map((isBackground) =>
      this.select((row) => context.isBackground(row) === isBackground),
    );
    const isCalm = pages[0].length > 0 && this.riseOf(background) < this.riseOf(pages) / 3;
    return isCalm ? new Narrowing(context, this.symptom, pages) : this;
  }

  /** Whether the scope is a small enough part of the traffic, and far worse off than the rest. */
  standsApart(scope: Scope): boolean {
    const [own, rest] = [this.within(scope), this.select((row) => !holds(scope, row))];
    if (rest[0].length < 0.05 * this.sides[0].length) return false;
    // The rest may be in trouble of its own, but then in a few of its routes and not in most.
    const route = this.context.fields.get('route');
    const other = this.bestValues(route, rest);
    const calm = other ? this.select((row) => !holds(scope, row) && !holds([other], row)) : rest;
    return this.riseOf(calm) < this.riseOf(own) / 3;
  }

  /** The condition that best sets the hits within a scope apart, if one does. */
  bestCondition(scope: Scope, fields: CauseField[]): Condition | undefined {
    const sides = this.within(scope);
    const found = fields
      .filter((field) => !scope.some((condition) => condition.field === field))
      .flatMap((field, place) => {
        const best = this.bestValues(field, sides);
        return best ? [{ ...best, gain: best.gain * (1 - 0.01 * place) }] : [];
      });
    return found.sort((a, b) => b.gain - a.gain).at(0);
  }

  sharesOf(scope: Scope): Pick<Narrowed, 'share' | 'usual'> {
    return this.shares(this.within(scope));
  }

  private within(scope: Scope): Sides {
    return [within(scope, this.sides[0]), within(scope, this.sides[1])];
  }

  private select(test: (row: number) => boolean): Sides {
    return [keepRows(this.sides[0], test), keepRows(this.sides[1], test)];
  }

  private evidenceOf(rows: Rows): Evidence {
    const { context } = this;
    return { hits: context.requests(context.symptoms.left(this.symptom, rows)), trials: context.requests(rows) };
  }

  private shares([inside, outside]: Sides): Pick<Narrowed, 'share' | 'usual'> {
    const { hits, trials } = this.evidenceOf(inside);
    const history = this.evidenceOf(outside);
    const usual = Math.max(usualShare(history, this.siteUsual), history.hits / Math.max(history.trials + 0.01, 10));
    return { share: trials > 0 ? hits / trials : 0, usual };
  }

  private riseOf(sides: Sides): number {
    const { share, usual } = this.shares(sides);
    return share - usual;
  }

  /** The best set of values is always some of those with the highest shares (Neill's linear-time subset scan). */
  private bestValues(field: CauseField, sides: Sides): (Condition & { gain: number }) | undefined {
    const { table, symptoms, visitors } = this.context;
    const hitRows = symptoms.left(this.symptom, sides[0]);
    const [hits, trials, hitsElsewhere, trialsElsewhere] = [
      hitRows,
      sides[0],
      symptoms.left(this.symptom, sides[1]),
      sides[1],
    ].map((rows) => requestsByKey(table, rows, field));
    const { usual } = this.shares(sides);
    const values: { key: number; excess: number; trials: number }[] = [];
    trials.forEach((count, key) => {
      if (count === 0) return;
      // Against the value's own history, so that one that always fails is not blamed for an incident.
      const own = usualShare({ hits: hitsElsewhere[key], trials: trialsElsewhere[key] }, usual);
      values.push({ key, excess: hits[key] - count * own, trials: count });
    });
    const total = { excess: 0, trials: 0 };
    for (const value of values)
      [total.excess, total.trials] = [total.excess + value.excess, total.trials + value.trials];
    if (total.excess <= 0) return undefined;
    const asEvidence = (excess: number, count: number): Evidence => ({
      hits: Math.max(0, Math.min(count, excess + count * usual)),
      trials: count,
    });
    const independence = visitors.witnesses(hitRows, this.symptom.perVisit) / this.context.requests(hitRows);
    const prior = 0.02 * total.trials;
    const rank = ({ excess, trials }: (typeof values)[number]): number => excess / (trials + prior);
    const ranked = values
      .filter(({ key, excess }) => excess >= 0.01 * total.excess && field.isNamed(key))
      .sort((a, b) => rank(b) - rank(a) || compareNames(field.label(a.key), field.label(b.key)));
    const chosen = { excess: 0, trials: 0 };
    let best = { gain: MIN_GAIN, count: 0, ...chosen };
    ranked.forEach((value, index) => {
      chosen.excess += value.excess;
      chosen.trials += value.trials;
      const rest = asEvidence(total.excess - chosen.excess, total.trials - chosen.trials);
      // Each value named has to pay for having been picked among many.
      const cost = (index + 1) * (1 + Math.log(values.length));
      const gain = independence * gainOfSplit(asEvidence(chosen.excess, chosen.trials), rest) - cost;
      if (gain > best.gain) best = { gain, count: index + 1, ...chosen };
    });
    const isFew = best.count <= (field.name === 'route' ? MAX_ROUTES : MAX_VALUES);
    const main = values.filter(({ trials: count }) => count >= 0.01 * total.trials).length;
    const isPart =
      (best.count <= 2 || best.count <= MOST_VALUES * main) &&
      best.trials <= (best.count > 2 ? MOST_TRAFFIC : 0.8) * total.trials;
    if (best.excess < COVERED * total.excess || !isFew || !isPart) return undefined;
    const keys = ranked.slice(0, best.count).sort((a, b) => b.excess - a.excess);
    return { field, keys: keys.map(({ key }) => key), gain: best.gain };
  }
}

/** `guess` is the slice in which the rise was seen. Throws MissingColumns. */
export function narrow(context: DetectionContext, symptom: Symptom, guess: Scope, period: Period): Narrowed {
  const [inside, outside] = context
    .samples(period)
    .map((rows) => keepRows(rows, (row) => !context.symptoms.isExplained(symptom, row)));
  // In order of minute again, for counting visits.
  const ordered = inside.toSorted((a, b) => context.axis.binOf(a) - context.axis.binOf(b) || a - b);
  const narrowing = new Narrowing(context, symptom, [ordered, outside]).withoutCalmBackground();
  const isWidened = guess.length > 0 && !narrowing.standsApart(guess);
  let scope = isWidened ? [] : guess;
  const fields = context.fields.toExplain(context.symptoms.left(symptom, within(scope, ordered)));
  for (let next; scope.length < MAX_CONDITIONS && (next = narrowing.bestCondition(scope, fields));) {
    const pair = [...scope, { field: next.field, keys: next.keys }];
    // The new condition may say it all, and the first only have contained it.
    const saysAll = scope.length > 0 && narrowing.sharesOf(pair.slice(1)).share >= 0.9 * narrowing.sharesOf(pair).share;
    scope = saysAll ? pair.slice(1) : pair;
    if (saysAll) break;
  }
  return { scope, isWidened, ...narrowing.sharesOf(scope) };
}
