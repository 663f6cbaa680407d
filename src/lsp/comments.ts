import { nameOf } from '../support/paths.ts';
import { openSource } from '../syntax/source.ts';
import { COMPONENT_EXTENSIONS, extensionOf, languageOfGrammar, suffixOf } from '../syntax/table.ts';

const MARKUP = '<!-- § -->';
const BLOCK = '/* § */';

/** For files that only `regex` and `file` rules look at. JSON is missing because it has no comments. */
const WITHOUT_GRAMMAR: readonly [RegExp, string][] = [
  [/\.(?:ya?ml|toml|sh|bash|zsh|tf|hcl|cfg|conf|properties|graphql|gql|pl|r|exs?|ps1|mk)$/i, '# §'],
  [/^(?:Dockerfile|Makefile|\.env|\.gitignore|requirements.*\.txt)(?:\.|$)/, '# §'],
  [/\.(?:md|markdown|xml|svg)$/i, MARKUP],
  [/\.(?:sql|lua|hs)$/i, '-- §'],
  [/\.(?:scss|less|jsonc|json5|proto|scala|dart|groovy|gradle|zig|sol)$|^go\.mod$/i, '// §'],
  [/\.ini$/i, '; §'],
];

/** The ways in which a comment may be written at an offset, the usual one first. `§` stands for its text. */
export function commentForms(path: string, text: string, offset: number): string[] {
  const block = openSource(suffixOf(path), text).blocks.find(({ start, end }) => start <= offset && offset <= end);
  if (block) {
    const { comment, id } = languageOfGrammar(block.grammar);
    // Among the children of a JSX element, `//` is text.
    return id === 'typescript' || id === 'javascript' ? [comment, `{${BLOCK}}`] : [comment];
  }
  if (COMPONENT_EXTENSIONS.includes(extensionOf(path))) {
    return [text.lastIndexOf('<style', offset - 1) > text.lastIndexOf('</style', offset - 1) ? BLOCK : MARKUP];
  }
  return WITHOUT_GRAMMAR.filter(([names]) => names.test(nameOf(path))).map(([, form]) => form);
}
