import type { TraitTable } from '../trait.ts';

export const TRAITS: TraitTable = {
  absent: 'none',
  await: 'await',
  binary: 'binary_operator',
  unary: 'unary_operator',
  logical: 'boolean_operator',
  keepsType: 'await',
  valueList: 'expression_list',
  interpolated: 'string concatenated_string interpolation',
  assignment: 'assignment',
  parameter: 'parameters lambda_parameters typed_parameter default_parameter typed_default_parameter',
  indirect: 'augmented_assignment as_pattern',
  targetList: 'pattern_list',
  unconditional: 'expression_statement with_statement with_clause block',
  class: 'class_definition',
  typeDeclaration: 'class_definition',
  typeWrapper: 'type',
  union: 'binary_operator',
  generic: 'subscript',
};
