import type { MenuCommand } from './views';

/** The menus' commands. A key is pressed with the modifier that the system, or the browser, leaves to us. */
export const COMMANDS: Record<MenuCommand, { label: string; key?: string }> = {
  new: { label: 'New Project…', key: 'N' },
  open: { label: 'Open…', key: 'O' },
  demo: { label: 'Try the Demo Study' },
  run: { label: 'Run Analysis', key: 'Enter' },
  locate: { label: 'Locate Files…' },
  close: { label: 'Close Project', key: 'W' },
  data: { label: 'Data', key: '1' },
  analysis: { label: 'Analysis', key: '2' },
  progress: { label: 'Progress', key: '3' },
  results: { label: 'Results', key: '4' },
  export: { label: 'Export', key: '5' },
  robustness: { label: 'Compare', key: '6' },
  simulate: { label: 'Simulate and Estimate Power' },
  falff: { label: 'Make fALFF Maps' },
  threads: { label: 'Threads…' },
  help: { label: 'Manual', key: 'F1' },
  shortcuts: { label: 'Keyboard Shortcuts', key: '/' },
};
