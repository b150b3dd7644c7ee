// Entry point of `iislog`.
import { join } from 'node:path';
import { runBundle } from '../engine/threads/run-bundle';

runBundle(join(__dirname, 'cli-main.js'));
