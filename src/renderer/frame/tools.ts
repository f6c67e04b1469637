import { mdiChartBellCurveCumulative, mdiWaveform } from '@mdi/js';
import type { Tool } from '../../contract/views';

/** The tools that need no project. */
export const TOOLS: { tool: Tool; icon: string; title: string; text: string }[] = [
  {
    tool: 'simulate',
    icon: mdiChartBellCurveCumulative,
    title: 'Simulate and estimate power',
    text: 'See what a study of your size could find.',
  },
  { tool: 'falff', icon: mdiWaveform, title: 'Make fALFF maps', text: 'From resting-state time series.' },
];
