import { ensure } from '../support/collections.ts';
import { escapeRegex } from '../support/text.ts';
import type { Shape, Syntax, Tightness, Token } from '../syntax/syntax.ts';

/** Text that every match holds. */
interface Needs {
  /** Whole names, as the language splits them. */
  names: string[];
  /** Regular expressions, the most telling first. */
  runs: string[];
  /** One of the runs that is code and lies outside the pattern's blocks, so that a match is within the block or statement around it. */
  anchor?: string;
}

/** A file can match only if it meets one of these. */
export type Prefilter = Needs[];

export const PASS_ALL: Prefilter = [{ names: [], runs: [] }];

const MOST_RUNS = 4;
const LONGEST_RUN = 8;
const LONGEST_TOKEN = 100;
const expressions = new Map<string, RegExp>();

function runExpression(run: string): RegExp {
  return ensure(expressions, run, () => new RegExp(run));
}

/** Where a text has the anchors of the needs that it meets. Undefined if one of those has none. */
export function anchorsIn(prefilter: Prefilter, text: string): number[] | undefined {
  const anchors = new Set(prefilter.filter((needs) => mayMatch([needs], text)).map(({ anchor }) => anchor));
  if (anchors.has(undefined)) return undefined;
  return [...anchors].flatMap((anchor) => [...text.matchAll(new RegExp(anchor ?? '', 'g'))].map(({ index }) => index));
}

export function mayMatch(prefilter: Prefilter, text: string): boolean {
  return prefilter.some(
    ({ names, runs }) =>
      runs.every((run) => runExpression(run).test(text)) && names.every((name) => text.includes(name)),
  );
}

/** Derives from a shape the runs of tokens that stay together under every kind of forgiveness. */
export function needsOf(shape: Shape, { tight, bareBlock }: Syntax): Needs {
  const runs: Token[][] = [[]];
  const cut = (): number => runs.push([]);
  const outermost = new Set<Token>();
  let braces = 0;
  const visit = (each: Shape): void => {
    if (each.type === 'token' && !each.kind && /^\$?[{}]$/.test(each.text)) braces += each.text === '}' ? -1 : 1;
    else if (each.type === 'token' && braces === 0 && !/content|fragment|escape/.test(each.kind ?? ''))
      outermost.add(each);
    if (each.type === 'branch') {
      const isTight = tight?.within.includes(each.kind);
      const depth = each.kind === bareBlock ? 1 : 0;
      braces += depth;
      for (const child of each.children) {
        if (!isTight) cut();
        visit(child);
      }
      braces -= depth;
      if (!tight?.closed.includes(each.kind)) cut();
    } else if (each.type === 'token' && !/^[,;]$|\s/.test(each.text)) {
      runs.at(-1)?.push(each);
    } else {
      const words = each.type === 'text' ? each.words : each.type === 'token' ? (each.text.match(/\w+/g) ?? []) : [];
      runs.push(...words.map((text): Token[] => [{ type: 'token', text }]), []);
    }
  };
  visit(shape);
  const weight = (run: Token[]): number =>
    run.reduce((sum, token) => sum + token.text.length * (isName(token) ? 3 : 1), 0);
  const telling = runs
    // A run is cut short wherever a comment may start, so it begins at its first word.
    .map((run) =>
      run.slice(
        Math.max(
          0,
          run.findIndex(({ text }) => /^\w/.test(text)),
        ),
      ),
    )
    .filter((run) => run.some(({ text }) => !/^[()[\]{}.:="']$/.test(text)))
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, MOST_RUNS);
  const source = (run: Token[]): string => toRegex(run.slice(0, LONGEST_RUN), tight);
  const isSequence = shape.type === 'branch' && shape.kind === 'sequence';
  const anchor = isSequence ? undefined : telling.find(([first]) => first && outermost.has(first));
  return {
    names: [...new Set(telling.flat().flatMap((token) => (isName(token) ? [token.text] : [])))],
    runs: [...new Set(telling.map(source))],
    anchor: anchor && source(anchor),
  };
}

function isName({ kind, text }: Token): boolean {
  return kind?.endsWith('identifier') === true && /^[A-Za-z_]\w*$/.test(text);
}

/**
 * After each token comes the next one, or something that may be a comment or an optional part, and then the rest is
 * not looked at. Nothing repeats but white space, so the expression cannot backtrack far.
 */
function toRegex(run: readonly Token[], tight: Tightness | undefined): string {
  // A keyword may follow a number without a space, as in Python's `1if a else b`.
  const sourceOf = (token: Token): string =>
    isName(token) ? `\\b${token.text}\\b` : escapeRegex(token.text.slice(0, LONGEST_TOKEN));
  return run.reduceRight((rest, token, index) => {
    const next = run[index + 1];
    if (!next || !tight || token.text.length > LONGEST_TOKEN) return sourceOf(token);
    const optional = Object.hasOwn(tight.before, next.text) ? `${tight.before[next.text]}|` : '';
    return `${sourceOf(token)}\\s*(?:${rest}|${optional}${tight.comment}|[\\u200b\\u2060])`;
  }, '');
}
