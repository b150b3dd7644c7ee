// `iislog spark`
import { Failure } from '../common/failure';
import { plural } from '../common/wording';
import { holdsLog } from '../engine/replacing';
import { writeOutput } from '../sources/output-file';
import type { Job, JobControl, Outcome } from '../spark/job';
import { Detached, runOverLivy } from '../spark/livy';
import { runWithSubmit } from '../spark/submit';
import { fileDestination } from './destination';
import { interruptible } from './interrupts';
import { printJson, printLines, showProgress, tell } from './terminal';
import { reportLines } from './text-report';

interface SparkFlags extends Omit<Job, 'sources' | 'fetches'> {
  json?: boolean;
  fetch?: string;
  master?: string;
  sparkSubmit?: string;
  livy?: string;
  livySession?: object;
  attach?: string;
}

function run(job: Job, flags: SparkFlags, signal: AbortSignal): Promise<Outcome> {
  const { livy: url, livySession: session, attach } = flags;
  const control: JobControl = { assets: __dirname, signal, onProgress: (message) => showProgress({ message }) };
  if (!url) return runWithSubmit(job, { program: flags.sparkSubmit, master: flags.master }, control);
  const credential = process.env.IISLOG_LIVY_CREDENTIAL;
  return runOverLivy(job, { url, credential, session, attach }, control).catch((error: unknown) => {
    if (!(error instanceof Detached)) throw error;
    throw new Failure(`${error.message} To take it up, run the same command with --attach ${error.session}.`);
  });
}

export async function spark(sources: string[], flags: SparkFlags): Promise<void> {
  if (flags.attach !== undefined && !flags.livy) throw new Failure('--attach goes with --livy.', 'usage');
  const fetched = flags.fetch === undefined ? undefined : { path: flags.fetch, inputs: sources, isLog: true };
  // Before the long work.
  if (fetched && !flags.overwrite && holdsLog(fetched))
    throw new Failure(`Cannot write ${fetched.path}: it holds a log. Choose another name, or add --overwrite.`);
  const job = { ...flags, sources, fetches: fetched !== undefined };
  const { report, lines } = await interruptible((signal) => run(job, flags, signal));
  for (const note of report.notes) tell(`Note: ${note}`);
  await (flags.json ? printJson(report) : printLines(reportLines(report, report.findings ?? [])));
  if (!fetched) return;
  if (!lines || report.entries === 0)
    throw new Failure(`No line ${lines ? 'matches' : 'was fetched'}, so ${fetched.path} was not written.`);
  await writeOutput(fileDestination(fetched, flags.overwrite), [lines]);
  tell(`Wrote ${plural(report.entries, 'line')} to ${fetched.path}`);
}
