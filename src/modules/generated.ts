import { isMinified } from '../support/text.ts';

/** In a comment or a docstring at the top of the file. */
const BANNER =
  /^\W{1,6}.{0,80}?(?:@generated|\bcode generated\b|\bdo not (?:edit|modify)\b|\bauto[- ]?generated\b|\b(?:automatically generated|generated automatically)\b|\bfile (?:is|was|has been) generated\b|^\W+generated (?:by|from|with)\b)|^\W+generated (?:by|from|with)\b/im;
const NAME =
  /(?:^|\/)(?:_*generated_*|vendor(?:ed)?|_vendor|third[-_]party)\/|[._-](?:generated|gen|min|pb|pb2|pb2_grpc|bundle)\.\w+$/;

export function looksGenerated(text: string): boolean {
  const head =
    /^(?:\s*(?:\/\/.*|#.*|\/\*[\s\S]*?\*\/|"""[\s\S]*?"""|['"]use \w+['"];?))*/.exec(text.slice(0, 3000))?.[0] ?? '';
  return BANNER.test(head) || isMinified(text, 5000);
}

/** Nobody edits such a file, so what is unused in it is no finding. */
export function isGenerated({ path, facts }: { path: string; facts?: { generated?: true } }): boolean {
  return facts?.generated === true || NAME.test(path);
}
