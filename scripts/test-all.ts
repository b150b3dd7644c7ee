// `npm run test:all [-- --skip-npm-test]`: every check. It installs no system package, and leaves nothing out.
import { parseArgs } from 'node:util';
import { BROWSER } from './browser';
import { MICROMAMBA } from './conda';
import { JDK, MAVEN } from './java';
import { demand, programs } from './needs';
import { PYTHON } from './python';
import { main, run } from './run';
import { runLanes } from './steps';
import { WINE } from './windows-node';

const GIT = programs(['git'], 'apt-get install git');
const PROCESS_TOOLS = programs(['ps', 'pgrep'], 'apt-get install procps');

main(async () => {
  const { values } = parseArgs({ options: { 'skip-npm-test': { type: 'boolean' } } });
  if (process.platform === 'win32') throw new Error("code-server and Spark's test cluster need WSL on Windows.");
  demand(BROWSER, MICROMAMBA, WINE, JDK, MAVEN, PYTHON, GIT, PROCESS_TOOLS);
  run('npm', values['skip-npm-test'] ? ['run', '--silent', 'build'] : ['test']);
  // Packing the tarball builds again, so only downloads can run beside it.
  await runLanes(['lint:python'], [['tools', 'livy']], [['tools', 'conda'], 'test:install']);
  // Alone: beside Spark, a small machine does not open a window in time.
  await runLanes(['test:e2e']);
  await runLanes(['test:spark'], ['test:wine', 'test:api']);
});
