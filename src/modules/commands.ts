import { posix } from 'node:path';
import type { ParseEntry, parse } from 'shell-quote';
import { lazy } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';

const library = lazy((): { parse: typeof parse } => requireOwn('shell-quote'));

/** Programs whose first argument is the file or folder that they run. */
const RUNNER = /^(?:node|nodemon|tsx|ts-node(?:-dev|-esm)?|bun|deno|vite-node|babel-node|esno|jiti|zx|python[\d.]*)$/;
/** Programs that only read, format or remove the files that they are given. */
const PASSIVE = /^(?:eslint|prettier|biome|oxlint|oxfmt|rm|rimraf|ruff|black|flake8|isort)$/;
/** What may stand before a command's program. */
const PREFIX = /^(?:npx|cross-env|env|\w+=.*)$/;
const SEPARATOR = /^(?:[&|;]+|[()])$/;

/** The words of some shell lines that may name something that they run. A runner's argument starts with `./`. */
export function wordsThatRun(text: string): string[] {
  return text
    .replace(/\\\r?\n/g, ' ')
    .split(/[\r\n]+/)
    .flatMap(wordsOfLine);
}

/** After `cd`, a path may start at either folder. */
function wordsOfLine(line: string): string[] {
  let folder: string | undefined;
  // On Windows a backslash parts the names in a path.
  return commandsIn(line.replace(/(?<=[\w.])\\(?=\w)/g, '/')).flatMap((command) => {
    if (command[0] === 'cd') folder = posix.join(folder ?? '.', command[1] ?? '');
    const words = wordsOf(command);
    return [
      ...words,
      ...words.flatMap((word) => (folder && word.startsWith('./') ? `./${posix.join(folder, word)}` : [])),
    ];
  });
}

function wordsOf(command: readonly string[]): string[] {
  if (PASSIVE.test(command.find((word) => !PREFIX.test(word)) ?? '')) return [];
  // An option may hold a path, and a Dockerfile or a YAML file may write a command as a list.
  const all = command.flatMap((word) => word.split(/[=`,[\]]+/)).filter((word) => word !== '' && word !== 'npx');
  const runner = all.findIndex((word) => RUNNER.test(word));
  const given = runner < 0 ? [] : all.slice(runner + 1).filter((word) => !/^-|^(?:run|watch)$/.test(word));
  // A quoted word may be a command itself, as for `sh -c` and `concurrently`.
  const inner = command.filter((word) => /[\s'"()]/.test(word) && fallsApart(word));
  return [...all, ...given.slice(0, 2).map((word) => `./${word}`), ...inner.flatMap(wordsThatRun)];
}

/** Reading a word again has to end, so only one that falls apart is read again. */
function fallsApart(word: string): boolean {
  return commandsIn(word)
    .flat()
    .every(({ length }) => length < word.length);
}

function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const entry of entriesOf(line)) {
    if (typeof entry === 'string') commands.at(-1)?.push(entry);
    else if ('pattern' in entry) commands.at(-1)?.push(entry.pattern);
    else if ('op' in entry && SEPARATOR.test(entry.op)) commands.push([]);
  }
  return commands;
}

function entriesOf(line: string): ParseEntry[] {
  try {
    // A variable's value is not known, so its name stays.
    return library().parse(line, (name) => `$${name}`);
  } catch {
    // Workflows and templates have `${{ … }}` and the like, which no shell would read.
    return line.split(/[\s'"]+/);
  }
}
