import { type ImportFact, mentionOf } from '../../facts.ts';

const DOTTED_STRING = /['"](\.*[A-Za-z_]\w{0,80}(?:\.\w{1,80}){0,20})(?::(\w+)[\w.()]*)?['"]/g;
const SCRIPT_PATH = /(?<=['"\s])[\w./-]{1,200}\.py(?=['"\s])/g;
const LOADER =
  /\b(?:import_module|__import__|import_string|run_module|spec_from_file_location)\(\s*((?:[^\n]|\n(?=\s*[+%.])){0,300})/g;
const PREPARED_NAME =
  /(?=f?['"])(?<==\s*)(?:f['"][\w.{}]*\.[\w.{}]*['"]|['"][\w.]+\.(?:['"]\s*\+\s*\w+|%s['"]|\{\}['"]))/g;
const FOLDER_BESIDE = /__file__\b[\w.()]*\s*[,/]\s*['"](\w+)['"]/g;
const LISTING = /\b(iter_modules|walk_packages)\(\s*(?:([\w.]+)\.__path__)?/g;
const DATA_FILE = /\.(?:txt|html|json|ya?ml|com|org)$/;

/** Frameworks and `importlib` take modules by their dotted names, and commands by their paths. */
export function readStrings(code: string): ImportFact[] {
  const names = new Set<string>(/\.py['"\s]/.test(code) ? code.match(SCRIPT_PATH) : []);
  for (const [, name = '', attribute] of code.matchAll(DOTTED_STRING))
    if (attribute || name.includes('.')) names.add(attribute ? `${name}.${attribute}` : name);
  const globs: ImportFact[] = [];
  const addGlob = (from: string, below: string, more?: Partial<ImportFact>): unknown =>
    globs.push({ ...mentionOf(from), glob: true, below, ...more });
  const loaded = Array.from(code.matchAll(LOADER), ([, given = '']) => given);
  // The name may be put together in a statement of its own.
  const prepared = loaded.some((given) => /^\s*\w+\s*[,)]/.test(given)) ? (code.match(PREPARED_NAME) ?? []) : [];
  for (const [, folder] of prepared.length === 0 && loaded.length > 0 ? code.matchAll(FOLDER_BESIDE) : [])
    addGlob(`.${folder}`, '*', { isGuess: true });
  for (const given of [...loaded, ...prepared]) {
    const spelling = spellingOf(given).replace(/^__(?:package|name)__/, '');
    const [, from, below] = /^([\w.]*?)\.(\w*\*[\w.*]*)$/.exec(spelling) ?? [];
    if (/^[\w.]+$/.test(spelling)) names.add(spelling);
    else if (/^\*(?:\.\w+)+$/.test(spelling)) names.add(`${spelling.slice(2).replaceAll('.', '/')}.py`);
    else if (from !== undefined && below) {
      addGlob(from || '.', below);
      // The part that is filled in may have dots of its own.
      if (below === '*') for (const name of [...names].slice(0, 200)) names.add(`${from}.${name}`);
    } else if (/,\s*(?:package\s*=\s*)?__(?:package|name)__/.test(given)) addGlob('.', '*', { isGuess: true });
  }
  if (code.includes('__file__') && /\bload_(?:module|plugin)s?\(/.test(code)) addGlob('.', '*', { isGuess: true });
  for (const [, how, name] of code.matchAll(LISTING))
    for (const from of name ? [name, `.${name}`] : ['.']) addGlob(from, how === 'walk_packages' ? '**' : '*');
  // `config.json` is a file, unless a module has just that name.
  return [
    ...[...names].map((name): ImportFact => ({ ...mentionOf(name), ...(DATA_FILE.test(name) && { optional: true }) })),
    ...globs,
  ];
}

/** The first argument of a call, with a star for each part of it that is not known. */
function spellingOf(given: string): string {
  let spelling = '';
  for (const [token] of given.matchAll(/f?(?:"[^"]*"|'[^']*')|[\w.]+|\S/g)) {
    if (/^[,)%]$|^\.format$/.test(token)) break;
    if (/['"]$/.test(token))
      spelling += token
        .replace(/^f?.|.$/g, '')
        .replace(/\{(__(?:package|name)__)\}/, '$1')
        .replace(/\{[^}]*\}|%s/g, '*');
    else if (token !== '+') spelling += /^__(?:package|name)__$/.test(token) ? token : '*';
  }
  return spelling.replace(/\*+/g, '*');
}
