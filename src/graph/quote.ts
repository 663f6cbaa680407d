import type { Location } from '../model/report.ts';
import type { Workspace } from '../model/workspace.ts';
import type { ImportFact } from '../modules/facts.ts';
import { readText } from '../support/encoding.ts';
import { Lines } from '../support/lines.ts';
import { escapeRegex } from '../support/text.ts';

interface Quote extends Location {
  file: string;
  match: string;
}

/**
 * Returns a function that gives the place and the text of an import, or of one name in an import of several lines.
 * The text is read only for what is reported, which keeps it out of the cache.
 */
export function importQuoter(workspace: Workspace): (file: string, fact: ImportFact, name?: string) => Quote {
  let last: { file: string; text: string; lines: Lines } | undefined;
  return (file, { at: [line, column, endLine, endColumn] }, name) => {
    if (last?.file !== file) {
      const text = readText(workspace, file) ?? '';
      last = { file, text, lines: new Lines(text) };
    }
    const location = { line, column, endLine, endColumn };
    const { start, end } = last.lines.spanOf(location);
    const match = last.text.slice(start, end);
    const found =
      name && endLine > line
        ? new RegExp(`[{(,]\\s*(?:(?://|#).*\\n\\s*)*(?:type\\s+)?${escapeRegex(name)}(?![\\w$])`).exec(match)
        : null;
    if (!name || !found) return { file, ...location, match };
    const nameEnd = start + found.index + found[0].length;
    return { file, ...last.lines.locate({ start: nameEnd - name.length, end: nameEnd }), match: name };
  };
}
