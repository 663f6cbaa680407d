import type { Workspace } from '../model/workspace.ts';
import type { FileTree } from '../support/file-tree.ts';
import type { DocumentReader } from '../support/foreign-files.ts';
import type { ImportFact, ModuleFacts } from './facts.ts';

/** How the files of one family of languages find each other. */
export interface ModuleSystem {
  /** What stands between the parts of a specifier. */
  separator: string;
  /** Whether modules that import each other are a fault. */
  forbidsCycles: boolean;
  /** The name of the default export, where there is such a thing. A star import never passes it on. */
  defaultName?: string;
  isTest(path: string): boolean;
  /** The one spelling of a package name that has several. */
  canonicalName?(name: string): string;
  /** Picks likely imports out of a text that was not parsed. */
  guessImports?(text: string): ImportFact[];
  symbols: SymbolSyntax;
  open(codebase: Codebase): Linker;
}

export interface Codebase {
  workspace: Workspace;
  tree: FileTree;
  readDocument: DocumentReader;
  /** Says that a setting in one of the project's files has no effect on the checks. */
  notify(file: string, message: string): void;
  /** The parsed files of this system. */
  modules: ReadonlyMap<string, ModuleFacts>;
}

/** A module system applied to one codebase. */
export interface Linker {
  /** An import gives several links when it reaches several modules in different ways. */
  link(path: string, fact: ImportFact): Link[];
  /** Files that see this one without importing it. */
  peersOf?(path: string): readonly string[];
  /** Whether a specifier that looks like a package's may be an alias, or a module that a tool makes up. */
  mayBeOwn?(path: string, specifier: string): boolean;
  /** Absent where Forge does not look for dead code. */
  liveness?: Liveness;
}

export interface Liveness {
  /** The files that are used from outside the code. `isImported` leaves imports by tests out. */
  roots(isImported: (path: string) => boolean): Root[];
  /** Files that run whenever this one does, without an import. */
  loadedWith?(path: string): readonly string[];
  /** The folder of the package that a file belongs to. */
  packageOf(path: string): string;
  /** The modules that a word in a script or a deployment file in `folder` may start. */
  startedBy(word: string, folder: string): readonly string[];
}

/**
 * `entry`: a program or a public interface. `handlers`: an entry point that makes none of its exports public.
 * `support`: a test, a configuration file or an example, which keeps code alive but is no entry point.
 */
export type Role = 'entry' | 'handlers' | 'support';

/** With `uses`, only these of its exports are used from outside. */
export type Root = readonly [path: string, role: Role, uses?: readonly string[]];

/** Folders whose code is input for tests or generators, and may be wrong on purpose. */
export const FIXTURE_FOLDER: RegExp =
  /(?:^|\/)(?:_*(?:test[-_]?)?fixtures?_*|test[-_]?data|playground|__snapshots__|template-[\w-]+)\//;

export interface Resolution {
  /** Project files. Empty for a package from outside, and when the target is missing or unknown. */
  targets: readonly string[];
  /** The specifier, when it names a package, inside the project or not. */
  package?: string;
  /** Set only when the specifier can mean nothing but a project file. */
  missing?: Missing;
  /** The targets are a good guess, but not good enough to say that they lack a name. */
  unsure?: true;
}

export interface Link extends Resolution {
  fact: ImportFact;
  /** Python: where the one imported name would be if it were a submodule. */
  submodule?: { files: readonly string[]; mayBeBuilt(): boolean };
}

export interface Missing {
  /** What is missing, if that is not the whole specifier. */
  specifier?: string;
  /** Paths at which the target would have been found, likeliest first. */
  candidates: readonly string[];
  /** Other files whose change or removal may be the cause: configuration, stubs. */
  related?: readonly string[];
  /** If git ignores one of these, the target may be a build output. By default, the candidates. */
  outputs?: readonly string[];
  /** A path that git would ignore only by a pattern too broad to say anything about this output. */
  controlOf?(output: string): string | undefined;
  /** What is wrong, as the end of a sentence, if there is more to say than that there is no such file. */
  reason?: string;
  /** A specifier that the author may have meant. */
  suggest?(): string | undefined;
  /** The specifier of the one file that has the name, in another folder or letter case. */
  correction?(): string | undefined;
}

export interface SymbolSyntax {
  /** The kind of symbol that each kind of node declares. */
  kinds: Readonly<Record<string, string>>;
  /** Kinds of nodes within which declarations are local. */
  bodies: readonly string[];
  /** In a language without export statements: whether a symbol, declared on this line, is meant for others. */
  isPublic?(name: string, line: string): boolean;
}

export const UNKNOWN: Resolution = { targets: [] };
