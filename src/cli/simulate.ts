import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function simulateCommand(_installation: Installation): Command {
  return new Command('simulate');
}
