import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function compareCommand(_installation: Installation): Command {
  return new Command('compare');
}
