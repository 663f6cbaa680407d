import type { ParseResult, ParserOptions } from 'oxc-parser';
import { messageOf } from '../../model/errors.ts';
import { lazy } from '../../support/collections.ts';
import { loadNative, packagePath, requireOwn } from '../../support/package.ts';

interface Oxc {
  visitorKeys: Record<string, string[]>;
  parseAsJson(text: string, options: ParserOptions): ParseResult;
  parseInPlace(text: string, options: ParserOptions, onDemand: boolean): ParseResult;
}

/** The build puts oxc's JavaScript into one CommonJS file: see `scripts/bundle-oxc.mjs`. */
export const oxc: () => Oxc = lazy(() => loadNative('oxc-parser', () => requireOwn(packagePath('dist/oxc.cjs'))));

/** The node itself, where `onDemand` has left only its span. */
export function realised<N extends { type: string }>(node: N): N {
  return node.type === 'Deferred' ? (node as unknown as { read(): N }).read() : node;
}

let canShareMemory = true;

/**
 * Reading the tree from oxc's own memory is several times quicker than by way of JSON, and gives the same. `onDemand`
 * gives comments as spans, and each statement of a list too, until `realised` is called on it. Such a tree lasts
 * until the next one is made.
 */
export function parseWithOxc(text: string, options: ParserOptions, onDemand = false): ParseResult {
  const { parseInPlace, parseAsJson } = oxc();
  try {
    if (canShareMemory) return parseInPlace(text, options, onDemand);
  } catch (error) {
    // It reserves gigabytes of addresses, which `ulimit -v` can forbid, and it recurses on a deep tree.
    canShareMemory = /call stack/.test(messageOf(error));
  }
  return parseAsJson(text, options);
}
