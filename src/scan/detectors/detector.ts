import type { KeyPath } from '../../model/errors.ts';
import type { Leniency } from '../../model/formula.ts';
import type { ContentDetector } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import { outermostFirst } from '../../model/span.ts';
import type { Captures, Respelling } from '../../patterns/capture.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import type { PatternFailure } from '../../patterns/diagnose.ts';
import type { Prefilter } from '../../patterns/prefilter.ts';
import { uniqueBy } from '../../support/collections.ts';
import type { Node } from '../../syntax/node.ts';
import type { Block } from '../../syntax/source.ts';
import type { Tree } from '../../syntax/tree.ts';

/** A detector made ready for one grammar. Plain JSON, as it crosses threads. */
export interface MatcherBase {
  type: ContentDetector['type'];
  /** Absent when it reads a file as plain text. */
  grammar?: string;
  prefilter: Prefilter;
  /** If ast-grep searches for it: how many open-ended loops that nests. See `mayRunLong`. */
  loops?: number;
}

/** A match, with offsets in the file. */
export interface Found extends Span {
  captures: Captures;
  node?: Node;
  /** The tree that has the node, where a fix has to mind its names. */
  tree?: Tree;
  respellings?: readonly Respelling[];
  /** Text after it that counts for its identity. */
  identityTail?: string;
  /** The places that a value passed on its way here. */
  trace?: readonly Span[];
  /** Works out the fix as plain text, in place of the template's. */
  rewrite?(template: string): string;
  /** Why it cannot be fixed, whatever the fix. */
  fixRefusal?: string;
  /** Patterns of which one describes all of it; empty if none does. */
  patterns?: readonly string[];
}

/** A part of a rule that has to be valid in at least one of the rule's languages. */
export interface Part {
  at: KeyPath;
  label: string;
  written?: string;
  /** What is wrong with it in a grammar, or else what is doubtful. */
  check(grammar: string): PatternFailure | { doubts: string[] };
}

/** Compiles with a memory, which may outlast the run. */
export interface Compiler {
  /** With `leniency`, the pattern is Semgrep's. */
  pattern(written: string, grammar: string, leniency?: Leniency): CompiledPattern | PatternFailure;
  remember<V>(key: unknown, make: () => V): V;
  /** From here on, it also looks among what the build has compiled of the packs. */
  expectPacks(): void;
}

/** One way to find things in a file's content. */
export interface Detection<D extends ContentDetector, M extends MatcherBase> {
  parts(detector: D, compiler: Compiler): Part[];
  /** Undefined when nothing in this grammar can match. */
  compile(detector: D, grammar: string | undefined, compiler: Compiler): M | undefined;
  /** A further test on the text of a block that has passed the prefilter. */
  mayFind?(matcher: M, text: string): boolean;
  /** `target` is there when the matcher has a grammar. */
  find(matcher: M, text: string, target: Target | undefined): Found[];
  /** The offset of a syntax error that may hide a match. */
  errorIn?(matcher: M, target: Target): number | undefined;
}

/** A block to search. */
export interface Target {
  block: Block;
  tree(): Tree;
  /** Takes the functions that were too large to follow values through. */
  unfollowed?: Span[];
}

/** In order. Two readings, or two patterns of a list, may find one place with and without its semicolon. */
export function onePerPlace(found: readonly Found[], text: string): Found[] {
  return uniqueBy(
    found.toSorted(outermostFirst),
    ({ start, end }) => `${start} ${text[end - 1] === ';' ? end - 1 : end}`,
  );
}
