import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError } from '../contract/problem';
import { Installation, PRODUCT } from '../main/services/installation';
import { Cancelled } from '../main/services/pool';
import { analyzeCommand } from './analyze';
import { checkCommand } from './check';
import { compareCommand } from './compare';
import { demoCommand } from './demo';
import { exportCommand } from './export';
import { falffCommand } from './falff';
import { kernelCommand } from './kernel';
import { resumeCommand } from './resume';
import { sensitivityCommand } from './sensitivity';
import { simulateCommand } from './simulate';
import { submitCommand } from './submit';

const COMMANDS = [
  analyzeCommand,
  checkCommand,
  demoCommand,
  exportCommand,
  resumeCommand,
  submitCommand,
  compareCommand,
  sensitivityCommand,
  kernelCommand,
  simulateCommand,
  falffCommand,
];
const BAD_INPUT = 2;
const FAILURE = 1;

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError) {
    const { file, cause, remedy } = error.problem;
    console.error([`Error: ${file ?? ''}`.trim(), cause, remedy].filter(Boolean).join('\n  '));
    return BAD_INPUT;
  }
  console.error(
    error instanceof Cancelled
      ? 'Cancelled. An analysis keeps its finished parts, and goes on from them if you repeat the command.'
      : error,
  );
  return FAILURE;
}

const installation = new Installation(join(__dirname, '../..'));
const program = new Command('tcgp')
  .description('Find the brain regions where two imaging modalities correlate across subjects.')
  .version(PRODUCT.version)
  .exitOverride();
for (const command of COMMANDS) {
  program.addCommand(command(installation).exitOverride());
}
program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)));
