import type { HotspotsAnswer } from '../model/insight.ts';
import { plural } from '../support/text.ts';
import type { Palette } from './format.ts';
import { inert } from './inert.ts';

const SHOWN = 20;

const RANKING =
  'Files are ranked by their commits times one plus the weight of their findings, where a P0 weighs 10, a P1 5, a P2 2 and a P3 0.5.';

export function formatHotspots({ files, commits }: HotspotsAnswer, palette: Palette): string {
  if (files.length === 0)
    return `No source file has changed. That counts ${plural(commits, 'commit')}, without merges and bulk changes.\n`;
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const entries = files.slice(0, SHOWN).map(({ file, commits: own, findings, owners, changesWith }, at) => {
    const people = owners.slice(0, 2).map(({ name, share }) => `${inert(name)} ${percent(share)}`);
    const partners = changesWith.slice(0, 2).map((each) => `${inert(each.file)} ${percent(each.share)}`);
    return (
      `${String(at + 1).padStart(2)}. ${palette.strong(inert(file))}\n` +
      `    ${plural(own, 'commit')}, ${plural(findings, 'finding')}${palette.faint(`; by ${people.join(', ')}`)}\n` +
      (partners.length > 0 ? palette.faint(`    changes with ${partners.join(', ')}\n`) : '')
    );
  });
  const rest = files.length > SHOWN ? ` \`--format json\` lists all ${files.length} files.` : '';
  return `${entries.join('')}\n${RANKING}\nIt counts ${plural(commits, 'commit')}, without merges and bulk changes.${rest}\n`;
}
