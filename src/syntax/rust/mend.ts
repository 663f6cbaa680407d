import type { Edit } from '../../model/span.ts';
import type { Node } from '../node.ts';
import { blanked, closersOf, respelt } from '../tokens.ts';

/** A token, with what stands around it. */
interface Place {
  token: Node;
  /** The text of the token at this distance. */
  near(distance: number): string;
  /** For a bracket at this distance, the distance of the one that closes it. */
  closer(distance: number): number;
  /** From the token up to that at this distance, as spaces. */
  blank(distance?: number): Edit;
  /** The bracket that it stands in. */
  within: string;
}

/** In tokens. */
const LONGEST_PATTERN = 200;

type Mend = (place: Place) => Edit | false;

/** By the text of the token at which each starts. */
const MENDS: ReadonlyMap<string, Mend> = new Map<string, Mend>([
  // The grammar takes these for keywords wherever they stand.
  ['try', ({ token, near }) => near(1) === '!' && respelt(token)],
  ['raw', ({ token, near }) => near(-1).endsWith('&') && !['const', 'mut'].includes(near(1)) && respelt(token)],
  // The qualifiers of `extern` blocks and their items.
  [
    'unsafe',
    ({ near, blank }) =>
      (near(1) === 'static' || (near(1) === 'extern' && [near(2), near(3)].includes('{'))) && blank(),
  ],
  ['safe', ({ near, blank }) => ['fn', 'static'].includes(near(1)) && blank()],
  ['async', ({ near, blank }) => near(near(1) === 'move' ? 2 : 1).startsWith('|') && blank()],
  ['..', openRange],
  ['..=', openRange],
  ['#', attribute],
  ['~', ({ token }) => ({ start: token.start, end: token.end, text: '-' })],
  // A negative number as a generic argument, and the default of a `const` parameter.
  ['-', ({ near, blank }) => near(-2) === '::' && near(-1) === '<' && blank()],
  ['=', constDefault],
  ['&', ({ near, blank }) => near(-2) === 'fn' && near(-1) === '(' && near(1) === '_' && blank()],
  // What only nightly compilers have, and the standard library uses.
  ['[', ({ near, blank }) => near(1) === 'const' && near(2) === ']' && blank(2)],
  ['const', constTrait],
  ['auto', ({ near, blank }) => near(1) === 'trait' && blank()],
  ['trait', ({ near, blank }) => near(2) === '=' && filled(blank(), 'type')],
  ['macro', declaredMacro],
  ['super', ({ near, blank }) => near(1) === 'let' && blank()],
  ['$', ({ near, blank }) => near(1) === '{' && blank()],
  ['f16', numberSuffix],
  ['f128', numberSuffix],
]);

/** Respells what is valid Rust but unknown to the grammar. */
export function mend(all: readonly Node[]): Edit[] {
  const tokens = all.filter(({ isComment }) => !isComment);
  const closers = closersOf(tokens);
  const edits: Edit[] = [];
  const open: number[] = [];
  for (const [at, token] of tokens.entries()) {
    if (closers.get(open.at(-1) ?? NaN) === at) open.pop();
    const edit =
      token.start >= (edits.at(-1)?.end ?? 0) &&
      MENDS.get(token.text)?.({
        token,
        near: (distance) => tokens[at + distance]?.text ?? '',
        closer: (distance) => (closers.get(at + distance) ?? at) - at,
        blank: (distance = 0) => blanked({ start: token.start, end: (tokens[at + distance] ?? token).end }),
        within: tokens[open.at(-1) ?? -1]?.kind ?? '',
      });
    if (edit) edits.push(edit);
    if (closers.has(at)) open.push(at);
  }
  return edits;
}

/** A pattern such as `..5` is read as its end. */
function openRange(place: Place): Edit | false {
  const { near, blank } = place;
  // Where the grammar expects no `..=`, it reads two marks.
  const last = Number(near(1) === '=');
  const isRange = /^[([{,|@}]$|^let$/.test(near(-1)) && /^[\w'-]/.test(near(last + 1));
  return isRange && isInPattern(place, last + 1) && blank(last);
}

/** Whether the arrow or the guard of an arm, or the `=` of a `let`, comes before the end of the expression. */
function isInPattern({ near, closer, within }: Place, from: number): boolean {
  let isNested = within !== '{';
  for (let at = from; at < LONGEST_PATTERN; at = Math.max(at, closer(at)) + 1) {
    const text = near(at);
    if (text === '=>' || text === 'if') return true;
    if (text === '=') return [-1, -2, -3].some((before) => near(before) === 'let');
    if ([';', '{', '}'].includes(text) || (text === ',' && !isNested)) return false;
    if (text === ')' || text === ']') isNested = false;
  }
  return false;
}

/** The grammar knows only one attribute for each parameter, and none for a closure's or before a closure. */
function attribute({ near, closer, blank, within }: Place): Edit | false {
  const after = near(closer(1) + 1);
  const isUnknown = (within === '(' && after === '#') || ['|', '='].includes(near(-1));
  return near(1) === '[' && isUnknown && blank(closer(1));
}

function constDefault({ near, closer, blank }: Place): Edit | false {
  const isDefault = ['<', ','].includes(near(-5)) && near(-4) === 'const';
  return isDefault && blank(near(1) === '{' ? closer(1) : near(1) === '-' ? 2 : 1);
}

function constTrait({ near, blank }: Place): Edit | false {
  const isBefore = ['trait', 'impl', '|', '||'].includes(near(['unsafe', 'auto'].includes(near(1)) ? 2 : 1));
  const isBound = ['impl', '>', ':', '+'].includes(near(-1)) && /^[\w$]/.test(near(1)) && near(2) !== ':';
  return (isBefore || isBound) && blank();
}

function numberSuffix({ token, near, blank }: Place): Edit | false {
  return /^\d/.test(near(-1)) && /[\d_]/.test(token.source[token.start - 1] ?? '') && filled(blank(), 'f32');
}

function filled(edit: Edit, text: string): Edit {
  return { ...edit, text: text.padEnd(edit.text.length) };
}

function declaredMacro({ near, closer, blank }: Place): Edit | false {
  const body = near(2) === '(' ? closer(2) + 1 : 2;
  // It becomes an item, to which its attributes and its `pub` can belong.
  return near(body) === '{' && filled(blank(closer(body)), 'use a;');
}
