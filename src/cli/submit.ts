import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function submitCommand(_installation: Installation): Command {
  return new Command('submit');
}
