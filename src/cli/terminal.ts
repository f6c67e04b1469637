import { SingleBar } from 'cli-progress';
import { describeProblem, type Problem } from '../contract/common/problem';
import { describeDuration, STAGES, type Progress } from '../contract/run/progress';

export function problemLine(problem: Problem): string {
  return `${problem.severity === 'note' ? 'Note' : 'Warning'}: ${describeProblem(problem)}`;
}

/** One interrupt can come twice: from the terminal or Slurm, and from a parent process that passes it on. */
const ECHO_MS = 1000;

/** The first interrupt stops the work in good order, and a later one ends the process. */
export function onInterrupt(stop: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    const listener = (): void => {
      stop();
      setTimeout(() => process.off(signal, listener), ECHO_MS).unref();
    };
    process.on(signal, listener);
  }
}

export function alignedRows(rows: string[][]): string {
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** A bar on standard error, or a line every few seconds where that is not a terminal. */
export class ProgressBar {
  private bar: SingleBar | null = null;

  show({ stage, share, secondsLeft }: Progress): void {
    const status = STAGES[stage] + (secondsLeft === null ? '' : `, about ${describeDuration(secondsLeft)} left`);
    this.update(share, status);
  }

  update(share: number, status: string): void {
    if (this.bar) {
      this.bar.update(share, { status });
      return;
    }
    const format = process.stderr.isTTY ? '[{bar}] {percentage}% {status}' : '{percentage}% {status}';
    this.bar = new SingleBar({
      format,
      barsize: 24,
      noTTYOutput: true,
      notTTYSchedule: 10_000,
      clearOnComplete: true,
      linewrap: true,
    });
    this.bar.start(1, share, { status });
  }

  hide(): void {
    this.bar?.stop();
    this.bar = null;
  }
}
