import type { Span } from '../../model/span.ts';
import { lastAtOrBefore } from '../../support/collections.ts';
import { inRole, Node } from '../node.ts';
import { realised } from './oxc.ts';
import type { Estree } from './oxc-kinds.ts';
import { withTokens } from './oxc-tokens.ts';

const DECORATED = /^export\s+(?:default|abstract|class|[/@])/;

/** A list of statements, each of which is read and converted only when it is looked into. */
export function blockOf(
  source: string,
  kind: string,
  from: Estree,
  { start, end }: Span,
  convert: (statement: Estree) => Node,
): Node {
  const hashbang = from.hashbang ? [from.hashbang as Estree] : [];
  const spans = [...hashbang, ...(from.body as Estree[])];
  const [statements, gaps]: [Node[], Node[][]] = [[], []];
  const statement = (at: number): Node => {
    statements[at] ??= inRole('body', convert(realised(spans[at] as Estree)));
    return statements[at];
  };
  // Decorators before `export` lie outside its span.
  const mayBeDecorated = ({ start: at }: Span): boolean =>
    source.startsWith('export', at) && DECORATED.test(source.slice(at, at + 80));
  const startOf = (at: number): number =>
    spans[at] && mayBeDecorated(spans[at]) ? statement(at).start : (spans[at]?.start ?? end);
  const gapBefore = (at: number): Node[] => {
    gaps[at] ??= withTokens(source, spans[at - 1]?.end ?? start, startOf(at), []);
    return gaps[at];
  };
  return new Node(source, kind, start, end, true, {
    children() {
      // Whatever `childAt` has given out has to be among them.
      if (gaps.length > 0)
        return [...spans.flatMap((_, at) => [...gapBefore(at), statement(at)]), ...gapBefore(spans.length)];
      return withTokens(
        source,
        start,
        end,
        spans.map((_, at) => statement(at)),
      );
    },
    childAt(offset) {
      const at = lastAtOrBefore(spans, offset, (each) => each.start);
      if (offset < (spans[at]?.end ?? 0)) return statement(at);
      return offset >= startOf(at + 1) && spans[at + 1]
        ? statement(at + 1)
        : gapBefore(at + 1).find((token) => token.start <= offset && offset < token.end);
    },
  });
}
