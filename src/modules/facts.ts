import type { Span } from '../model/span.ts';
import type { Lines } from '../support/lines.ts';
import type { Tree } from '../syntax/tree.ts';

/** What one file says about modules. Plain JSON: it is cached and crosses threads. */
export interface ModuleFacts {
  imports: ImportFact[];
  exports: ExportFact[];
  /** It may export more than `exports` lists. */
  open?: true;
  /** It has a default export that it does not spell out. */
  impliesDefault?: true;
  /** `program`: it can be run by itself. `handlers`: it hands functions to a framework. */
  runs?: 'program' | 'handlers';
  /** Modules that exist only because this file says so: `declare module 'x'`, `mod x { … }`, or `*` for any. */
  declares?: string[];
  /** What it puts into a setting called `alias`, with paths from its folder. */
  aliases?: [name: string, path: string][];
  /** Python: it changes `sys.path`. */
  changesPath?: true;
  /** Python: `__all__` says what a star import takes. */
  listsExports?: true;
  /** It imports something of which not even the folder is known. */
  importsAnything?: true;
  /** A program wrote it, or it is minified. */
  generated?: true;
  /** The line of the first syntax error, if the file has one that makes these facts unreliable. */
  syntaxErrorLine?: number;
}

type Place = [line: number, column: number, endLine: number, endColumn: number];

/**
 * `load`: when the importer loads. `lazy`: later, if ever. `type`: only for the type checker.
 * `mention`: a string that may name a module. `implied`: loaded on the way to another module.
 */
export type ImportKind = 'load' | 'lazy' | 'type' | 'mention' | 'implied';

export interface ImportFact {
  /** The specifier, as written. */
  from: string;
  at: Place;
  /** Absent for `load`. */
  kind?: ImportKind;
  /** Names that the target has to export. */
  names?: string[];
  /**
   * Names that are read from the module object. They count as used, and need not exist. In Python, where any name
   * may be a submodule, they are dotted paths from the module, and one that ends in `*` is handed on whole.
   */
  members?: string[];
  /** Imported names of which only some members are read: each name, and then those. It may be a module object. */
  reads?: [name: string, ...members: string[]][];
  /** The module object is handed on, so any export may be used. */
  whole?: true;
  /** The importer exports all that the target does. */
  star?: true;
  /** It only passes `names`, or else the module object, on to its own importers, under these names. */
  as?: string[];
  /** The code is prepared for the target to be missing. */
  optional?: true;
  /** `from` is a glob. */
  glob?: true;
  /** Globs of the files that it leaves out. */
  except?: string[];
  /** Python: `from` is a package, and the glob is for the names below it, as in `*.models`. `**` is any depth. */
  below?: string;
  /** The glob only guesses what a computed import reaches. */
  isGuess?: true;
  /** The glob stands in a plain string, so it may as well select files to lint or to measure. */
  isSetting?: true;
  /** In another language: the end of the path of a script. */
  isScript?: true;
  /** It gives the target's text, and does not run it. */
  asText?: true;
  /** TypeScript: the names are used as types only, so most compiler settings drop the import. */
  usedAsType?: true;
  /** Rust: the inline module in which it stands, as `a::b`. */
  scope?: string;
  /** Rust: the name in `mod name;`. `from` is then that name, or the file that `#[path]` gives. */
  mod?: string;
}

export interface ExportFact {
  name: string;
  /** Where the name stands. Absent for a name that can be imported but is never reported as dead. */
  at?: [line: number, column: number];
  /** It does not exist at run time. */
  type?: true;
  /** Python: only an import binds it. */
  imported?: true;
}

export function placeOf(lines: Lines, span: Span): Place {
  const { line, column, endLine, endColumn } = lines.locate(span);
  return [line, column, endLine, endColumn];
}

export function errorLineOf(lines: Lines, tree: Tree): number | undefined {
  const [error] = tree.errors();
  return error && lines.lineAt(error.start);
}

export function pointOf(lines: Lines, offset: number): [line: number, column: number] {
  const line = lines.lineAt(offset);
  return [line, offset - lines.offsetOf(line) + 1];
}

/** An import that was only guessed from text. It keeps its target alive and is never reported. */
export function mentionOf(from: string, at: Place = [1, 1, 1, 1]): ImportFact {
  return { from, at, kind: 'mention', whole: true };
}

/** Whether the code really imports the target, as opposed to naming it or passing through it. */
export function isWritten({ kind }: ImportFact): boolean {
  return kind !== 'mention' && kind !== 'implied';
}
