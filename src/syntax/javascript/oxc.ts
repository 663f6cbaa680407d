import type { ParseResult, ParserOptions } from 'oxc-parser';
import { messageOf } from '../../model/errors.ts';
import { lazy } from '../../support/collections.ts';
import { loadNative, packagePath, requireOwn } from '../../support/package.ts';

interface Oxc {
  visitorKeys: Record<string, string[]>;
  parseAsJson(text: string, options: ParserOptions): ParseResult;
  parseInPlace(text: string, options: ParserOptions): ParseResult;
}

/** The build puts oxc's JavaScript into one CommonJS file: see `scripts/bundle.mjs`. */
export const oxc: () => Oxc = lazy(() => loadNative('oxc-parser', () => requireOwn(packagePath('dist/oxc.cjs'))));

let canShareMemory = true;

/** Reading the tree from oxc's own memory is several times quicker than by way of JSON, and gives the same. */
export function parseWithOxc(text: string, options: ParserOptions): ParseResult {
  const { parseInPlace, parseAsJson } = oxc();
  try {
    if (canShareMemory) return parseInPlace(text, options);
  } catch (error) {
    // It reserves gigabytes of addresses, which `ulimit -v` can forbid, and it recurses on a deep tree.
    canShareMemory = /call stack/.test(messageOf(error));
  }
  return parseAsJson(text, options);
}
