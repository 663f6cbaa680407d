import { parseSync, Visitor } from 'oxc-parser';

/**
 * In Node 20, each object made by `{ ...old, more }` gets a hidden class of its own. That takes eight times as long,
 * and slows all code that later reads the object. With an empty spread in front, the objects share one class.
 */
export function steadySpreads(code) {
  const { program, errors } = parseSync('bundle.cjs', code);
  if (errors.length > 0) throw new Error(`The bundle does not parse: ${errors[0].message}`);
  const starts = [];
  new Visitor({
    ObjectExpression({ properties }) {
      if (properties.length > 1 && properties[0].type === 'SpreadElement') starts.push(properties[0].start);
    },
  }).visit(program);
  const cuts = [0, ...starts.sort((a, b) => a - b)];
  return cuts.map((start, index) => code.slice(start, cuts[index + 1])).join('...{}, ');
}
