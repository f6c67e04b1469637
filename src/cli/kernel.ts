import { Command } from 'commander';
import type { Installation } from '../main/services/installation';

export function kernelCommand(_installation: Installation): Command {
  return new Command('kernel');
}
