import { isUtf8 } from 'node:buffer';
import type { Workspace } from '../model/workspace.ts';

interface Encoding {
  name: 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | 'latin1';
  bom: boolean;
}

interface Decoded {
  /** Without the byte-order mark, with line ends as they are. */
  text: string;
  encoding: Encoding;
}

const MARKS: [Encoding['name'], Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

const SAMPLE_BYTES = 8000;

/** Returns undefined for binary data. Bytes that are not UTF-8 are read as Latin-1, which writes back unchanged. */
export function decode(bytes: Buffer): Decoded | undefined {
  const marked = MARKS.find(([, mark]) => bytes[0] === mark[0] && bytes.subarray(0, mark.length).equals(mark));
  const body = marked ? bytes.subarray(marked[1].length) : bytes;
  let name = marked?.[0] ?? guess(body.subarray(0, SAMPLE_BYTES));
  if (!name) return undefined;
  if (name === 'utf8' && !isUtf8(body)) name = 'latin1';
  return { text: toText(body, name), encoding: { name, bom: marked !== undefined } };
}

/** Returns undefined when the encoding cannot hold the text. */
export function encode(text: string, { name, bom }: Encoding): Buffer | undefined {
  const body = toBytes(text, name);
  if (toText(body, name) !== text) return undefined;
  const mark = MARKS.find(([marked]) => marked === (name === 'latin1' ? 'utf8' : name));
  return bom && mark ? Buffer.concat([mark[1], body]) : body;
}

/** A listed file's text, or undefined when it is missing, unreadable or binary. */
export function readText(workspace: Workspace, path: string): string | undefined {
  try {
    return workspace.has(path) ? decode(workspace.read(path))?.text : undefined;
  } catch {
    return undefined;
  }
}

function guess(sample: Buffer): Encoding['name'] | undefined {
  if (!sample.includes(0)) return 'utf8';
  const zeros = [0, 0];
  let controls = 0;
  for (let index = 0; index < sample.length; index++) {
    const byte = sample[index] as number;
    if (byte === 0) zeros[index % 2] = (zeros[index % 2] ?? 0) + 1;
    else if ((byte < 9 || (byte > 13 && byte < 27)) && ++controls > sample.length / 50) return undefined;
  }
  const [even = 0, odd = 0] = zeros;
  // Source code in UTF-16 is mostly ASCII, so every other byte is zero.
  if (odd > sample.length / 4 && even <= odd / 20) return 'utf16le';
  if (even > sample.length / 4 && odd <= even / 20) return 'utf16be';
  // Real code holds the odd NUL inside a string.
  return even + odd <= sample.length / 50 && controls === 0 ? 'utf8' : undefined;
}

function toText(bytes: Buffer, name: Encoding['name']): string {
  if (name === 'utf16be')
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  if (name !== 'utf32le' && name !== 'utf32be') return bytes.toString(name);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = name === 'utf32le' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}

function toBytes(text: string, name: Encoding['name']): Buffer {
  if (name === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (name !== 'utf32le' && name !== 'utf32be') return Buffer.from(text, name);
  const points = [...text];
  const bytes = Buffer.alloc(points.length * 4);
  for (const [index, point] of points.entries()) bytes.writeUInt32LE(point.codePointAt(0) ?? 0, index * 4);
  return name === 'utf32be' ? bytes.swap32() : bytes;
}
