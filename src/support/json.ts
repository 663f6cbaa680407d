import type * as Jsonc from 'jsonc-parser';
import { lazy } from './collections.ts';
import { DocumentError } from './document.ts';
import { Lines } from './lines.ts';
import { requireOwn } from './package.ts';

const library = lazy((): typeof Jsonc => requireOwn('jsonc-parser'));
const LENIENT = { allowTrailingComma: true, allowEmptyContent: true };

/** JSON that may have comments and final commas. Undefined for a text that has nothing else. Throws a `DocumentError`. */
export function parseJson(text: string): unknown {
  try {
    // Most files are plain, and some are megabytes long.
    return JSON.parse(text);
  } catch {
    const errors: Jsonc.ParseError[] = [];
    const tree = library().parseTree(text, errors, LENIENT);
    if (!errors[0]) return tree && library().getNodeValue(tree);
    const line = new Lines(text).lineAt(errors[0].offset);
    const cause = library()
      .printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw new DocumentError(line, `This is not valid JSON: ${cause} at line ${line}`);
  }
}

/** Returns a function that gives the line of each key of the object at a path. Of two equal keys the last counts. */
export function keyLinesInJson(text: string): (path: string[]) => Map<string, number> {
  const [tree, lines] = [library().parseTree(text, [], LENIENT), new Lines(text)];
  return (path) => {
    const properties = (tree && library().findNodeAtLocation(tree, path)?.children) ?? [];
    return new Map(properties.map(({ children, offset }) => [String(children?.[0]?.value), lines.lineAt(offset)]));
  };
}
