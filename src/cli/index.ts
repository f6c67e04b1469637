// The command's entry. The program is loaded only once it is known to fit, since loading reserves the kernels' memory.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { addressLimit, flagsToFit, LimitTooLow, UNGUARDED_FLAG } from '../services/system/address-space';
import { FAILURE, reportError } from './report-error';

const RESTARTED = 'TCGP_RESTARTED';
/** How Node ends when it cannot get memory for itself. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGILL', 'SIGSEGV'];

/** Node takes these flags only as it starts, so the work is done by a second process, which this one stands for. */
function restart(flags: string[], limit: number): void {
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...process.execArgv, ...flags],
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env, [RESTARTED]: '1' },
  });
  const passedOn = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of passedOn) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => (process.exitCode = reportError(error)));
  child.on('exit', (code, signal) => {
    for (const each of passedOn) process.removeAllListeners(each);
    if (signal === null) process.exitCode = code ?? FAILURE;
    else if (CRASHES.includes(signal)) process.exitCode = reportError(new LimitTooLow(limit));
    else process.kill(process.pid, signal);
  });
}

/** Whoever kills the first process means this one. */
function endWithParent(): void {
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
}

const limit = addressLimit();
const isRestarted = RESTARTED in process.env && process.execArgv.includes(UNGUARDED_FLAG);
const flags = limit === null || isRestarted ? [] : flagsToFit(limit);
if (isRestarted) endWithParent();
if (limit !== null && flags.length > 0) restart(flags, limit);
else
  import('./program')
    .then(({ runProgram }) => runProgram(join(__dirname, '../..')))
    .catch((error: unknown) => (process.exitCode = reportError(error)));
