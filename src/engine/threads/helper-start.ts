// Entry point of a helper thread.
import { join } from 'node:path';
import { runBundle } from './run-bundle';

runBundle(join(__dirname, 'helper-main.js'));
