import type { ModuleGraph } from '../graph/graph.ts';
import type { MapFile } from '../model/insight.ts';
import { isWritten } from '../modules/facts.ts';
import { isGenerated } from '../modules/generated.ts';
import { ensure } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { folderOf, stemOf } from '../support/paths.ts';
import { compareText, words } from '../support/text.ts';

const FILLERS = new Set(
  words(
    'a an and are as at be by do does for from if in into is it its no not of on or should so that the this to when with fix fixes feat chore refactor perf add adds use make allow support',
  ),
);
/** How much a word counts in a file's path, in its public names and their documentation, and anywhere in its text. */
const WEIGHTS = { path: 2, names: 0.6, text: 1 };
/** BM25's constants: how soon repeats stop counting, and how much a long text is held against a file. */
const [SATURATION, LENGTH_PENALTY] = [1.2, 0.6];
const OF_ITS_SUBJECT = 0.92;
const OF_A_NEIGHBOUR = 0.12;

/** The words of a text, with identifiers split and endings dropped. A whole identifier counts as a word too. */
function termsOf(text: string, stems: Map<string, string[]>): string[] {
  return (text.match(/[\p{L}\d_]{2,60}/gu) ?? []).flatMap((identifier) =>
    ensure(stems, identifier, () => {
      const parts = identifier.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\d+/gu) ?? [];
      return [...parts, ...(parts.length > 1 ? [parts.join('')] : [])].map((part) => stem(part.toLowerCase()));
    }),
  );
}

function stem(word: string): string {
  const single = word.replace(/(?<=..)ies$/, 'y').replace(/(?<=..[^su])s$/, '');
  return single.replace(/(?<=...)(?:ing|ed|ion|e)$/, '').replace(/(?<=..)([^aeiou\d])\1$/, '$1');
}

/** The files that have anything to do with a task, best first. */
export function rankFor(task: string, files: readonly MapFile[], graph: ModuleGraph): MapFile[] {
  const stems = new Map<string, string[]>();
  const wanted = new Set(
    termsOf(
      task
        .split(/\s+/)
        .filter((word) => !FILLERS.has(word.toLowerCase().replace(/\W+$/, '')))
        .join(' ')
        .replace(/^(?:fix|feat|chore|perf|refactor)\b|#\d+/gi, ''),
      stems,
    ),
  );
  const textsOf: Record<keyof typeof WEIGHTS, (file: MapFile) => string> = {
    path: ({ file }) => file.replace(/\.\w+$/, ''),
    names: ({ symbols }) => symbols.map(({ name, doc = '' }) => `${name} ${doc}`).join(' '),
    text: ({ file }) => readText(graph.workspace, file) ?? '',
  };
  const scores = new Map(files.map(({ file }) => [file, 0]));
  for (const [field, weight] of Object.entries(WEIGHTS) as [keyof typeof WEIGHTS, number][]) {
    const own = bm25(files.map((file) => countIn(termsOf(textsOf[field](file), stems), wanted)));
    for (const [at, { file }] of files.entries()) scores.set(file, (scores.get(file) ?? 0) + weight * (own[at] ?? 0));
  }
  const final = withNeighbours(scores, graph);
  return files
    .filter(({ file }) => final.get(file))
    .sort((a, b) => (final.get(b.file) ?? 0) - (final.get(a.file) ?? 0) || compareText(a.file, b.file));
}

interface Counted {
  length: number;
  counts: Map<string, number>;
}

function countIn(terms: readonly string[], wanted: ReadonlySet<string>): Counted {
  const counts = new Map<string, number>();
  for (const term of terms) if (wanted.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return { length: terms.length, counts };
}

function bm25(texts: readonly Counted[]): number[] {
  const usual = texts.reduce((sum, { length }) => sum + length, 0) / texts.length || 1;
  const having = new Map<string, number>();
  for (const { counts } of texts) for (const term of counts.keys()) having.set(term, (having.get(term) ?? 0) + 1);
  return texts.map(({ length, counts }) =>
    [...counts].reduce((sum, [term, count]) => {
      const files = having.get(term) ?? 0;
      const rarity = Math.log(1 + (texts.length - files + 0.5) / (files + 0.5));
      return (
        sum +
        (rarity * count * (SATURATION + 1)) /
          (count + SATURATION * (1 - LENGTH_PENALTY + (LENGTH_PENALTY * length) / usual))
      );
    }, 0),
  );
}

/** A file gains from the best of those that it imports or is imported by, and a file and its own test stay close. */
function withNeighbours(scores: ReadonlyMap<string, number>, { modules }: ModuleGraph): Map<string, number> {
  const scoreOf = (path: string): number => scores.get(path) ?? 0;
  const [near, twin] = [new Map<string, number>(), new Map<string, number>()];
  const raise = (table: Map<string, number>, a: string, b: string): void => {
    table.set(a, Math.max(table.get(a) ?? 0, scoreOf(b))).set(b, Math.max(table.get(b) ?? 0, scoreOf(a)));
  };
  const subjectOf = (path: string): string => stemOf(path).replace(/^test_|_(?:test|spec)$/, '');
  for (const { path, links, system, linker } of modules.values()) {
    const imported = links.flatMap(({ fact, targets }) => (isWritten(fact) && targets.length === 1 ? targets : []));
    for (const target of imported) raise(near, path, target);
    const isSubject = (other: string): boolean =>
      !system.isTest(other) &&
      (subjectOf(other) === subjectOf(path) ||
        (stemOf(other) === 'index' && stemOf(folderOf(other)) === subjectOf(path)));
    for (const other of system.isTest(path) ? [...imported, ...(linker.peersOf?.(path) ?? [])].filter(isSubject) : [])
      raise(twin, path, other);
  }
  return new Map(
    [...scores].map(([path, own]) => {
      const module = modules.get(path);
      const isAside =
        (module && isGenerated(module)) || /(?:^|\/)(?:examples?|bench(?:marks?)?|docs?|fixtures?)\//.test(path);
      const score = Math.max(own, OF_ITS_SUBJECT * (twin.get(path) ?? 0)) + OF_A_NEIGHBOUR * (near.get(path) ?? 0);
      return [path, score * (isAside ? 0.6 : module?.system.isTest(path) && !twin.has(path) ? 0.85 : 1)];
    }),
  );
}
