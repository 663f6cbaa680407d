import type { Filter, FunctionDetector, Mapping } from '../model/rule.ts';

type List = string | string[];
type Snippet = string | { code: string; fixed?: string; file?: string };

export type WrittenCategories = boolean | List;

/** A pattern with its refinements, or something that Forge recognises by itself. */
type WrittenEnd =
  | string
  | (Pick<WrittenRule, 'pattern' | 'not' | 'inside' | 'not_inside' | 'has' | 'not_has' | 'focus' | 'filters'> & {
      sensitive?: WrittenCategories;
      request?: true;
      result?: boolean;
      fixed_host?: true;
      unknown_call?: true;
    });

/** A rule as schemas/plugin.schema.json has it, in either dialect. */
export interface WrittenRule {
  id?: string;
  aliases?: List;
  name?: string;
  severity?: string;
  description?: string;
  suggestion?: string;
  url?: string;
  cwe?: List;
  message?: string;
  language?: List;
  include?: List;
  exclude?: List;
  examples?: { valid?: Snippet | Snippet[]; invalid?: Snippet | Snippet[] };
  fix?: string | { template?: string };

  pattern?: List;
  rule?: Mapping;
  regex?: string;
  flow?: Partial<Record<'from' | 'to' | 'unless', WrittenEnd | WrittenEnd[]>>;
  file?: { name?: string; max_lines?: number; companion?: string; required?: List };
  imports?: { deny: List; allow?: List };
  dependencies?: { allow?: List; deny?: List };

  function?: Omit<FunctionDetector, 'type'>;
  escapes?: { allow?: List; deny?: List };
  reached_from?: List;
  file_has?: string;
  not?: List;
  inside?: List;
  not_inside?: List;
  has?: List;
  not_has?: List;
  focus?: string;
  filters?: Filter[];
  match_on?: string;
  when?: List;
  constraints?: Mapping;
  utils?: Mapping;
  transform?: Mapping;

  note?: string;
  files?: (string | { glob: string })[];
  ignores?: (string | { glob: string })[];
  rewriters?: unknown;
}
