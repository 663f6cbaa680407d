import { findRoot } from '../../config/root.ts';
import { inert } from '../../report/inert.ts';
import { type HookChange, installHook, uninstallHook } from '../../workspace/hook.ts';
import { print } from '../terminal.ts';

const SENTENCES: Record<HookChange['outcome'], string> = {
  created: 'Each commit now runs `forge health --staged`.',
  added: 'Each commit now runs `forge health --staged`, and then the rest of this hook.',
  chained: 'Each commit now runs `forge health --staged`, and then the earlier hook, which is kept beside it.',
  present: 'The hook was installed already.',
  removed: 'Commits no longer run Forge.',
  absent: 'Forge is not in this hook, so nothing was changed.',
};

export function hookCommand(action: 'install' | 'uninstall', { repo }: { repo?: string }): void {
  const { file, outcome } = (action === 'install' ? installHook : uninstallHook)(findRoot(process.cwd(), repo));
  print(`${inert(file)}: ${SENTENCES[outcome]}\n`);
}
