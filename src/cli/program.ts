import { Command, CommanderError } from 'commander';
import { Installation, PRODUCT } from '../services/system/installation';
import { Cancelled } from '../services/system/pool';
import { analyzeCommand } from './analyze';
import { checkCommand } from './check';
import { compareCommand } from './compare';
import { demoCommand } from './demo';
import { exportCommand } from './export';
import { falffCommand } from './falff';
import { kernelCommand } from './kernel';
import { offerRemoval } from './offer-removal';
import { BAD_INPUT, FAILURE, reportError } from './report-error';
import { confirmCommand, rerunCommand } from './rerun';
import { resumeCommand } from './resume';
import { sensitivityCommand } from './sensitivity';
import { serveCommand } from './serve';
import { simulateCommand } from './simulate';
import { submitCommand } from './submit';

const COMMANDS = [
  analyzeCommand,
  checkCommand,
  demoCommand,
  exportCommand,
  resumeCommand,
  confirmCommand,
  rerunCommand,
  submitCommand,
  serveCommand,
  compareCommand,
  sensitivityCommand,
  kernelCommand,
  simulateCommand,
  falffCommand,
];

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (!(error instanceof Cancelled)) return reportError(error);
  console.error('Cancelled. An analysis or a simulation goes on from its finished parts if you repeat the command.');
  return FAILURE;
}

/** `root` is the folder that holds the product's package.json. */
export async function runProgram(root: string): Promise<void> {
  const installation = new Installation(root);
  const program = new Command('tcgp')
    .description('Find the brain regions where two imaging modalities correlate across subjects.')
    .version(PRODUCT.version)
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command(installation).exitOverride());
  program.hook('preAction', async (_, command) => {
    const { job, cancel, out } = command.opts<{ job?: string; cancel?: true; out?: string }>();
    if (job === undefined && !cancel) await offerRemoval([...command.args, ...(out === undefined ? [] : [out])]);
  });
  await program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)));
}
