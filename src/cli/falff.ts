import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function falffCommand(_installation: Installation): Command {
  return new Command('falff');
}
