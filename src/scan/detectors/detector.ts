import type { SgNode } from '@ast-grep/napi';
import type { KeyPath } from '../../model/errors.ts';
import type { ContentDetector } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import type { Captures } from '../../patterns/captures.ts';
import type { CompiledPattern, PatternFailure } from '../../patterns/compile.ts';
import type { Prefilter } from '../../patterns/prefilter.ts';
import type { Region } from '../../syntax/regions.ts';

/** A detector made ready for one grammar. Plain JSON, as it crosses threads. */
export interface MatcherBase {
  type: ContentDetector['type'];
  /** Absent when it reads a file as plain text. */
  grammar?: string;
  prefilter: Prefilter;
  /** Whether a match depends on nothing but its own text, so that code far from it need not be parsed. */
  isLocal: boolean;
  /** How many open-ended loops its native search nests: see `mayRunLong`. */
  loops?: number;
}

/** A match, with offsets in the file. */
export interface Found extends Span {
  captures: Captures;
  node?: SgNode;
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
  pattern(written: string, grammar: string): CompiledPattern | PatternFailure;
  remember<V>(key: unknown, make: () => V): V;
}

/** One way to find things in a file's content. */
export interface Detection<D extends ContentDetector, M extends MatcherBase> {
  parts(detector: D, compiler: Compiler): Part[];
  /** Undefined when nothing in this grammar can match. */
  compile(detector: D, grammar: string | undefined, compiler: Compiler): M | undefined;
  /** `region` is there when the matcher has a grammar. */
  find(matcher: M, text: string, region: Region | undefined): Found[];
}
