import { mdiChartBellCurveCumulative, mdiWaveform } from '@mdi/js';
import type { Tool } from '../../contract/window/views';

/** The tools that need no project. */
export const TOOLS: { tool: Tool; icon: string; title: string; text: string }[] = [
  {
    tool: 'simulate',
    icon: mdiChartBellCurveCumulative,
    title: 'Simulate and estimate power',
    text: 'What could your study find?',
  },
  { tool: 'falff', icon: mdiWaveform, title: 'Make fALFF maps', text: 'From resting-state time series.' },
];
