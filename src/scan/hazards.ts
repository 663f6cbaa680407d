import { LIMITS } from '../model/limits.ts';
import type { Outcome } from './result.ts';

/** Where a scan runs. A native parser that overflows its stack takes the whole process with it. */
export type Room = 'main' | 'thread' | 'process';

export const THREAD_STACK_MB = 512;

// oxc takes up to 2 KiB of stack for each level of nesting, and the main thread has 8 MiB.
const MOST_LEVELS: Record<Room, number> = { main: 3500, thread: THREAD_STACK_MB * 450, process: Infinity };
/** Operators in a row, for tree-sitter; and for the JavaScript that reads oxc's tree on the main thread's small stack. */
const LONGEST_CHAIN = 5000;
const LONGEST_CHAIN_ON_MAIN = 500;
const LARGEST_SHARED = 4 * 2 ** 20;

/** A longer parse would keep the main thread from hearing Ctrl-C. */
const LARGEST_ON_MAIN = 2 ** 19;
/** About a second of ast-grep's work. */
const MOST_NATIVE_STEPS = 2e7;

const OPENS = 1;
const CLOSES = 2;
const NESTS = 3;
const ENDS = 5;
const closers = new Uint8Array(LIMITS.sourceDepth);
const outerChains = new Uint32Array(LIMITS.sourceDepth);
const ROLES = new Uint8Array(256);
for (const [role, characters] of ['', '([{', ')]}', '<=?:', '.+-*&|!~^%', ',;'].entries()) {
  for (const character of characters) ROLES[character.charCodeAt(0)] = role;
}

/**
 * Says why a text must not be parsed in this room, if so. It knows no strings or comments, so it errs on the safe side.
 * `recursively` is for a parser that recurses on nesting, as oxc does and tree-sitter does not. `needsGrammar` is asked
 * only once oxc is safe.
 */
export function hazardOf(
  text: string,
  room: Room,
  recursively: boolean,
  needsGrammar = (): boolean => true,
): Pick<Outcome, 'needs' | 'obstacle'> | undefined {
  let levels = text.length / 12;
  let depth = 0;
  let chain = 0;
  let longestChain = 0;
  // Strings come in many forms in V8, and a loop over bytes is several times quicker.
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes[at] as number;
    const role = ROLES[code];
    if (role === 0) continue;
    if (role === OPENS) {
      if (depth === LIMITS.sourceDepth) return { obstacle: 'too-deep' };
      levels++;
      closers[depth] = code + (code === 40 ? 1 : 2);
      outerChains[depth++] = chain + 1;
      chain = 0;
    } else if (role === CLOSES) {
      // A stray opener in a string is given up when the pair around it closes.
      const count = depth > 0 && closers[depth - 1] === code ? 1 : depth > 1 && closers[depth - 2] === code ? 2 : 0;
      depth -= count;
      if (count > 0) chain = outerChains[depth] ?? 0;
    } else if (role === ENDS) {
      chain = 0;
    } else {
      levels += role === NESTS ? 1 : 0.2;
      chain++;
    }
    if (chain > longestChain) longestChain = chain;
  }
  if (room === 'process') return undefined;
  if (text.length > LARGEST_SHARED) return { needs: 'process' };
  if (recursively && levels > MOST_LEVELS[room]) return { needs: levels <= MOST_LEVELS.thread ? 'thread' : 'process' };
  const isLarge = text.length > LARGEST_ON_MAIN || (recursively && longestChain > LONGEST_CHAIN_ON_MAIN);
  if (room === 'main' && isLarge) return { needs: 'thread' };
  return longestChain > LONGEST_CHAIN && needsGrammar() ? { needs: 'process' } : undefined;
}

/**
 * Whether a native search with this many loops, each within the last, might run for long. Nothing can interrupt it,
 * so it then needs a process that can be killed. No list is longer than the text has separators.
 */
export function mayRunLong(loops: number, text: string): boolean {
  if (loops === 0) return false;
  const width = text.match(/[,;\n]/g)?.length ?? 0;
  return (width + 1) ** (loops + 1) > MOST_NATIVE_STEPS;
}
