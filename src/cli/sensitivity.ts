import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function sensitivityCommand(_installation: Installation): Command {
  return new Command('sensitivity');
}
