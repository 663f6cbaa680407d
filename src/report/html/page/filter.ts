import type { Severity } from '../../../model/severity.ts';
import type { PageData, PageFinding } from '../data.ts';

/** An empty value lets everything through. */
export interface Filter {
  severities: readonly Severity[];
  rule: string;
  /** A folder, or one file. */
  path: string;
  query: string;
}

export type ChangeFilter = (change: Partial<Filter>) => void;

export const NO_FILTER: Filter = { severities: [], rule: '', path: '', query: '' };

export function isFiltering(filter: Filter): boolean {
  return Object.values(filter).some(({ length }) => length > 0);
}

function isUnder(path: string, file: string): boolean {
  return path === '' || file === path || file.startsWith(`${path}/`);
}

/** A finding passes a query if it has each of its words, in any letter case. */
export function selector({ findings, rules }: PageData): (filter: Filter) => PageFinding[] {
  const names = new Map(rules.map(({ id, name }) => [id, name]));
  const texts: string[] = [];
  const textOf = ({ id, file, line, message, code }: PageFinding, index: number): string => {
    const matchedLines = code?.rows.flatMap((row) => (typeof row === 'string' ? [] : row.join(''))) ?? [];
    texts[index] ??= [id, names.get(id), `${file}:${line}`, message, ...matchedLines].join('\n').toLowerCase();
    return texts[index];
  };
  return ({ severities, rule, path, query }) => {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    return findings.filter(
      (finding, index) =>
        (severities.length === 0 || severities.includes(finding.severity)) &&
        (rule === '' || finding.id === rule) &&
        isUnder(path, finding.file) &&
        words.every((word) => textOf(finding, index).includes(word)),
    );
  };
}
