// `npm run package [-- --all | --target PLATFORM | --target universal]`
import { parseArgs } from 'node:util';
import { main, ROOT, run } from './run';
import { packExtension, TARGETS, THIS_PLATFORM } from './vsix';

main(async () => {
  const { values } = parseArgs({ options: { all: { type: 'boolean' }, target: { type: 'string' } } });
  run(process.execPath, ['esbuild.js']);
  for (const target of values.all ? TARGETS : [values.target ?? THIS_PLATFORM]) await packExtension(ROOT, target);
});
