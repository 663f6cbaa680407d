import { LIMITS } from '../model/limits.ts';
import type { Notice } from '../model/report.ts';
import { isSourcePath } from '../syntax/table.ts';
import type { ScannedFile } from './scan-files.ts';

const SKIP = 'add it to ignored_paths';

const OBSTACLES = {
  binary: `Not checked: it is binary data, despite its extension. Save it as text, or ${SKIP}.`,
  'too-large': `Not checked: it is larger than the limit of 16 MiB. Split it, or ${SKIP}.`,
  'too-deep': `Not checked: its brackets nest deeper than the limit of ${LIMITS.sourceDepth}. Flatten it, or ${SKIP}.`,
  crashed: `Not checked: the parser failed on it. If it is generated, ${SKIP}.`,
  'timed-out': `Not checked: it took too long to parse and search. If it is generated, ${SKIP}.`,
};

/** Too large to be opened, but plainly no text. */
const MEDIA =
  /\.(?:zip|gz|tgz|xz|zst|bz2|7z|tar|jar|png|jpe?g|gif|psd|pdf|mp[34]|mov|webm|wav|bin|exe|dll|so|wasm|onnx)$/i;

/** Says in what way a file was not fully checked. */
export function noticesAbout({ path: file, obstacle, scan, module }: ScannedFile): Notice[] {
  if (typeof obstacle === 'object') {
    return [
      {
        code: 'unreadable',
        file,
        message: `Not checked: ${obstacle.unreadable}. Make it a readable file, or ${SKIP}.`,
      },
    ];
  }
  if (obstacle) {
    const isNoText = (obstacle === 'binary' && !isSourcePath(file)) || (obstacle === 'too-large' && MEDIA.test(file));
    return isNoText ? [] : [{ code: obstacle, file, message: OBSTACLES[obstacle] }];
  }
  const notices: Notice[] = [];
  const line = module?.syntaxErrorLine ?? scan?.syntaxErrorLine;
  if (line !== undefined) {
    const message = scan?.isConflicted
      ? `It has merge-conflict markers near line ${line}, so findings may be missing. Resolve the conflict.`
      : `It has a syntax error, or syntax that Forge cannot read, at line ${line}. Findings near it may be missing.`;
    notices.push({ code: 'syntax-error', file, message });
  }
  if (scan?.unfollowedLine !== undefined) {
    const message = `The code from line ${scan.unfollowedLine} is minified, or too large to follow values through, so findings may be missing. Split it into functions, or ${SKIP}.`;
    notices.push({ code: 'flow-limit', file, message });
  }
  if (scan?.isCut) {
    const message = `A rule matches here more than ${LIMITS.findings} times; the rest is left out. Narrow the rule, or ${SKIP}.`;
    notices.push({ code: 'too-many-findings', file, message });
  }
  return notices;
}
