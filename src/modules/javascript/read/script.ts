import type { Lines } from '../../../support/lines.ts';
import type { ParsedScript } from '../../../syntax/javascript/parse-script.ts';

/** A parsed file, or one `<script>` block. All offsets count from the start of the file. */
export interface Script extends ParsedScript {
  /** The whole file. */
  text: string;
  lines: Lines;
}
