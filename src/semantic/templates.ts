import { operatorOf } from '../syntax/forms.ts';
import type { Language } from '../syntax/language.ts';
import { stringOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import { type Formatting, underlying } from '../syntax/semantics.ts';
import { plainText } from '../syntax/tokens.ts';
import type { SemanticModel } from './model.ts';

/** Text that is known, or the code of a value that is pasted in. */
type Part = string | { code: string };

const PLACEHOLDERS = {
  percent: /%%|%(?:\((?<name>\w+)\)|\[(?<number>\d+)\])?[-+# \d.]*(?<verb>[a-zA-Z])/g,
  braces: /\{\{|\}\}|\{(?<name>\w*)(?<rest>[^{}:!]*)(?:!\w)?(?::[^{}]*?(?<verb>[dfx])?)?\}/g,
};

/**
 * The string that an expression puts together, by `+`, interpolation or formatting, written as a template of
 * JavaScript: `${code}` stands for each value that is not known. Undefined for any other expression.
 */
export function templateOf(node: Node, model: SemanticModel, language: Language): string | undefined {
  return new TemplateReader(model, language)
    .partsOf(node)
    ?.map((part) =>
      typeof part === 'string' ? part.replaceAll('${', '$\\{') : `\${${part.code.replace(/[{}]/g, ' ')}}`,
    )
    .join('');
}

class TemplateReader {
  readonly #model: SemanticModel;
  readonly #language: Language;

  constructor(model: SemanticModel, language: Language) {
    this.#model = model;
    this.#language = language;
  }

  partsOf(expression: Node): Part[] | undefined {
    const { semantics } = this.#model.scopes;
    const node = underlying(expression, semantics);
    const value = this.#model.constants.valueOf(node);
    if (value?.text !== undefined) return value.type === 'string' ? [value.text] : undefined;
    const converted = semantics.convertedBy?.(node);
    if (converted) return this.partsOf(converted);
    const formatting = semantics.formattingOf?.(node);
    if (formatting) return this.#formatted(formatting);
    const isSum = semantics.forms.get(node.kind) === 'operation' && operatorOf(node) === '+';
    if (!isSum && node.kind !== this.#language.syntax.joinedStrings) return this.#interpolated(node);
    const terms = node.items.map((item) => this.partsOf(item));
    return terms.some(Boolean) ? node.items.flatMap((item, at) => terms[at] ?? this.#valueOf(item)) : undefined;
  }

  #pasted(node: Node): Part[] {
    return this.partsOf(node) ?? [this.#valueOf(node)];
  }

  #valueOf(node: Node): Part {
    return this.#model.constants.valueOf(node)?.text ?? { code: plainText(node) };
  }

  #interpolated(node: Node): Part[] | undefined {
    const string = stringOf(node, this.#language);
    if (!string) return undefined;
    const textIn = (start: number, end: number): string => string.decode(node.source.slice(start, end));
    let position = string.content.start;
    const parts = string.substitutions.flatMap((each) => {
      const before = textIn(position, each.start);
      position = each.end;
      return [before, ...this.#pasted(each.items[0] ?? each)];
    });
    return [...parts, textIn(position, string.content.end)];
  }

  #formatted({ style, format, given }: Formatting): Part[] | undefined {
    let next = 0;
    const filled = ({ 0: whole, groups = {} }: RegExpMatchArray): Part[] => {
      const { name = '', number, rest = '', verb = '' } = groups;
      if (/^(?:%%|\{\{|\}\})$/.test(whole)) return [whole.slice(1)];
      const index = number ? Number(number) - 1 : name === '' ? next++ : Number(name);
      // Whatever is formatted as a number holds no other text.
      if (/[dfxt]/.test(verb)) return ['0'];
      const argument = given[index] ?? given.find(({ items }) => items.length > 1 && items[0]?.text === name)?.items[1];
      return argument && rest === '' ? this.#pasted(argument) : [{ code: name + rest }];
    };
    return this.partsOf(format)?.flatMap((part) => {
      if (typeof part !== 'string') return part;
      let position = 0;
      const parts = [...part.matchAll(PLACEHOLDERS[style])].flatMap((found) => {
        const before = part.slice(position, found.index);
        position = found.index + found[0].length;
        return [before, ...filled(found)];
      });
      return [...parts, part.slice(position)];
    });
  }
}
