// How often planted incidents are found, and quiet logs left alone:
// `npm run bench:findings [-- FIRST_SEED COUNT PATTERN]`. VERBOSE=1 prints the findings that went wrong.
import { rmSync } from 'node:fs';
import { isIncident } from '../../src/common/findings';
import { findingsOf, open, SCRATCH } from '../harness/engine';
import { foundIt, randomSite } from '../harness/planted';
import { INCIDENTS, isFound, QUIET } from '../harness/scenarios/scenarios';
import { INCIDENT_KINDS, siteLog } from '../harness/site-log';

// The method was tuned on seeds below 10,000.
const [firstSeed = 50_000, count = 10] = process.argv.slice(2, 4).map(Number);
const pattern = new RegExp(process.argv[4] ?? '.');

async function findingsIn(log: string) {
  const findings = await findingsOf(await open(log));
  rmSync(SCRATCH, { recursive: true });
  return findings;
}

async function shop(seed: number, kind?: (typeof INCIDENT_KINDS)[number]) {
  const site = randomSite(seed, kind);
  const findings = (await findingsIn(siteLog(site))).filter(isIncident);
  const { incident, days = 1 } = site;
  return { findings, days, planted: incident ? 1 : 0, isRight: !incident || foundIt(incident, findings) };
}

async function scenario(seed: number, make: (typeof QUIET)[string]) {
  const { world, planted } = make(seed);
  const findings = (await findingsIn(world.log)).filter(isIncident);
  const isRight = planted.every((each) => isFound(each, findings, planted.length));
  return { findings, days: world.days, planted: planted.length, isRight };
}

const TRIALS = [
  ...[...INCIDENT_KINDS, undefined].map(
    (kind) => [`shop: ${kind ?? 'quiet'}`, (seed: number) => shop(seed, kind)] as const,
  ),
  ...Object.entries({ ...INCIDENTS, ...QUIET }).map(
    ([name, make]) => [name, (seed: number) => scenario(seed, make)] as const,
  ),
];

async function main() {
  const all = { logs: 0, right: 0, extra: 0, days: 0, alarms: 0 };
  for (const [index, [name, trial]] of TRIALS.entries()) {
    if (!pattern.test(name)) continue;
    const own = { logs: 0, right: 0, extra: 0, days: 0, alarms: 0 };
    for (let n = 0; n < count; n++) {
      const seed = firstSeed + index * count + n;
      const { findings, days, planted, isRight } = await trial(seed);
      const extra = Math.max(0, findings.length - planted);
      const counts = planted > 0 ? { logs: 1, right: Number(isRight), extra } : { days, alarms: extra };
      for (const [key, value] of Object.entries(counts)) for (const sums of [own, all]) sums[key] += value;
      if (process.env.VERBOSE && (!isRight || extra > 0))
        console.log(
          seed,
          findings.map(({ summary }) => summary),
        );
    }
    console.log(
      `${name}: ${own.logs > 0 ? `${own.right} of ${own.logs} found, ${own.extra} more findings` : `${own.alarms} alarms in ${own.days} days`}`,
    );
  }
  console.log(
    `All: ${all.right} of ${all.logs} found, ${all.extra} more findings; ${all.alarms} alarms in ${all.days} quiet days`,
  );
}

void main();
