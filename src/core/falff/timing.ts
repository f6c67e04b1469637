// The repetition time and the frequencies that follow from it. The window uses this too, to show faults early.
import { InputError, type Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { Band, FalffOptions, FalffRecord, Series } from '../../contract/tools/falff';

/** In seconds. A header outside these is more likely wrong than right; the user is believed further. */
const PLAUSIBLE = { header: [0.1, 6], user: [0.01, 30] };
const FEWEST_VOLUMES = 10;
/** So that a frequency that lies on an end of the band is inside it, however the TR was rounded. */
const TOLERANCE = 1e-6;
const GIVE_TR = 'State the TR in seconds (--tr on the command line).';

/** Frequency k is k/(volumes·TR), for k from 1 to half the volumes. The band holds `first` to `last`. */
export interface Timing {
  volumeCount: number;
  repetitionTime: number;
  first: number;
  last: number;
}

function within(value: number, [least, most]: number[]): boolean {
  return value >= least && value <= most;
}

export function requireOptions({ band: { low, high }, repetitionTime }: FalffOptions): void {
  if (!(low >= 0 && high > low && Number.isFinite(high))) {
    const remedy = 'The usual band is 0.01 to 0.08 Hz.';
    throw new InputError({ cause: 'The band must run from 0 Hz or more up to a higher frequency.', remedy });
  }
  if (repetitionTime !== null && !within(repetitionTime, PLAUSIBLE.user)) {
    const cause = `The TR must be from ${PLAUSIBLE.user.join(' to ')} seconds.`;
    throw new InputError({ cause, remedy: 'Give it in seconds, not milliseconds.' });
  }
}

/** The user's time comes first, then the sidecar's, then the header's. */
export function timeSource(
  { sidecar }: Series,
  { repetitionTime }: Pick<FalffOptions, 'repetitionTime'>,
): FalffRecord['repetitionTimeFrom'] {
  return repetitionTime !== null ? 'user' : typeof sidecar?.repetitionTime === 'number' ? 'sidecar' : 'header';
}

function sidecarTime({ sidecar }: Series): number | null {
  if (!sidecar || sidecar.repetitionTime === null) return null;
  if (within(sidecar.repetitionTime, PLAUSIBLE.user)) return sidecar.repetitionTime;
  const cause = `The sidecar gives a repetition time (TR) of ${sidecar.repetitionTime} s, which is not plausible for fMRI. It may be in milliseconds.`;
  throw new InputError({ file: sidecar.path, cause, remedy: GIVE_TR });
}

function headerTime({ path: file, repetitionTime, timeUnitStated }: Series): number {
  if (repetitionTime !== null && timeUnitStated && within(repetitionTime, PLAUSIBLE.header)) return repetitionTime;
  const cause =
    repetitionTime === null
      ? 'The header gives no repetition time (TR).'
      : timeUnitStated
        ? `The header gives a repetition time (TR) of ${repetitionTime} s, which is not plausible for fMRI.`
        : `The header gives a repetition time (TR) of ${repetitionTime} without a unit, so it may never have been set.`;
  throw new InputError({ file, cause, remedy: GIVE_TR });
}

export function timingOf(series: Series, options: FalffOptions): Timing {
  const { path: file, volumeCount } = series;
  const { low, high } = options.band;
  if (volumeCount < FEWEST_VOLUMES) {
    const cause = `The file holds ${counted(volumeCount, 'volume')}, too few for a spectrum.`;
    throw new InputError({ file, cause, remedy: "Choose the subject's whole series, as one 4D file." });
  }
  const repetitionTime = options.repetitionTime ?? sidecarTime(series) ?? headerTime(series);
  const duration = volumeCount * repetitionTime;
  const first = Math.max(1, Math.ceil(low * duration * (1 - TOLERANCE)));
  const last = Math.floor(high * duration * (1 + TOLERANCE));
  if (last >= Math.floor(volumeCount / 2)) {
    const highest = Number((0.5 / repetitionTime).toPrecision(3));
    const cause = `With a TR of ${repetitionTime} s the spectrum ends at ${highest} Hz, which leaves nothing above the band.`;
    throw new InputError({ file, cause, remedy: 'Check the TR, or lower the top of the band.' });
  }
  if (last < first) {
    const cause = `A series of ${Number(duration.toFixed(1))} s has no frequency from ${low} to ${high} Hz.`;
    throw new InputError({ file, cause, remedy: 'Check the TR, or widen the band.' });
  }
  return { volumeCount, repetitionTime, first, last };
}

function shortSeries(timings: Timing[], { low }: Band): Problem[] {
  const count = timings.filter(
    ({ volumeCount, repetitionTime }) => low > 0 && volumeCount * repetitionTime < 1 / low,
  ).length;
  if (count === 0) return [];
  const cause = `${count} of the series ${count === 1 ? 'is' : 'are'} shorter than one cycle at ${low} Hz.`;
  return [
    { severity: 'warning', cause, remedy: 'fALFF is noisy on so few frequencies; five minutes or more is usual.' },
  ];
}

function differs(time: number, other: number): boolean {
  return Math.abs(time / other - 1) > 0.01;
}

/** Where a sidecar overrules a header, or cannot be read. One problem stands for all the series that share it. */
function sidecarWarnings(series: Series[]): Problem[] {
  const found = new Map<string, { problem: Problem; count: number }>();
  const add = (file: string, cause: string, remedy: string): void => {
    const entry = found.get(cause) ?? { problem: { severity: 'warning', file, cause, remedy }, count: 0 };
    found.set(cause, { ...entry, count: entry.count + 1 });
  };
  for (const { sidecar, repetitionTime: stated, timeUnitStated } of series) {
    if (!sidecar) continue;
    if (sidecar.repetitionTime === null)
      add(
        sidecar.path,
        "The sidecar is not JSON with a usable RepetitionTime, so the header's TR is used.",
        'Mend it, or state the TR.',
      );
    else if (stated !== null && differs(stated, sidecar.repetitionTime))
      add(
        sidecar.path,
        `The sidecar's TR of ${sidecar.repetitionTime} s is used in place of the header's ${stated}${timeUnitStated ? ' s' : ''}.`,
        'If the sidecar is wrong, state the TR.',
      );
  }
  return [...found.values()].map(({ problem, count }) =>
    count === 1 ? problem : { ...problem, cause: `${problem.cause} This holds for ${count} series.` },
  );
}

/** Doubts about series that can all be processed. */
export function timingWarnings(series: Series[], options: FalffOptions): Problem[] {
  const timings = series.map((one) => timingOf(one, options));
  const problems = shortSeries(timings, options.band);
  const warn = (cause: string, remedy: string): void => void problems.push({ severity: 'warning', cause, remedy });
  const seconds = (times: number[]): string => `${listed([...new Set(times)].sort((a, b) => a - b).map(String))} s`;
  const used = timings.map(({ repetitionTime }) => repetitionTime);
  if (Math.max(...used) > 1.01 * Math.min(...used))
    warn(
      `The series have different TRs (${seconds(used)}), and fALFF depends on the TR.`,
      'Adjust for it in the analysis.',
    );
  const { repetitionTime: given } = options;
  if (given === null) problems.push(...sidecarWarnings(series));
  if (series.some((one, at) => used[at] === 1 && timeSource(one, options) === 'header'))
    warn(
      'A header gives a TR of exactly 1 s, which some programs write when they do not know it.',
      'If that is wrong, state the TR.',
    );
  const overruled = {
    sidecars: series.map(({ sidecar }) => sidecar?.repetitionTime ?? null),
    headers: series.map((one) => (one.timeUnitStated && !one.sidecar?.repetitionTime ? one.repetitionTime : null)),
  };
  for (const [whose, stated] of Object.entries(overruled)) {
    const others = stated.filter((time): time is number => time !== null && differs(time, given ?? time));
    if (others.length > 0)
      warn(
        `Your TR of ${given ?? ''} s is used in place of the ${whose}' ${seconds(others)}.`,
        'Check that yours is right.',
      );
  }
  return problems;
}
