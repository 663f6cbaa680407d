import { z } from 'zod';
import { findRule, listRules, noticesAboutRules } from '../../operations/list-rules.ts';
import { describeRule, explainRule } from '../describe-rule.ts';
import { RULE } from '../shapes.ts';
import type { Tool } from '../tool.ts';

const input = z.object({ id: z.string().optional().describe('Explain this rule, with its detector and examples.') });

export const rules: Tool<typeof input> = {
  name: 'forge_rules',
  title: 'List the rules',
  description: 'Lists the active rules and checks with their severity, reason and remedy, or explains one in full.',
  input,
  output: z.object({ rules: z.array(RULE) }),
  paged: () => 'rules',
  async answer(project, { id }) {
    return {
      rules: id === undefined ? listRules(project).map(describeRule) : [explainRule(findRule(project, id))],
      notices: noticesAboutRules(project),
    };
  },
};
