/** Forge's languages for each of Semgrep's. It runs JavaScript rules on TypeScript too. */
export const SUPPORTED: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ...['javascript', 'js'].map((name) => [name, ['javascript', 'typescript']] as const),
  ...['typescript', 'ts'].map((name) => [name, ['typescript']] as const),
  ...['python', 'python2', 'python3', 'py'].map((name) => [name, ['python']] as const),
  ...['go', 'golang'].map((name) => [name, ['go']] as const),
  ['rust', ['rust']] as const,
]);

/** These stand for any text. */
export const PLAIN_TEXT: readonly string[] = ['regex', 'none', 'generic'];

/** Semgrep's other languages: their names, and their files. */
const OTHERS = `apex: *.cls
  bash sh: *.bash *.sh
  c: *.c *.h
  cairo: *.cairo
  circom: *.circom
  clojure: *.clj *.cljs *.cljc *.edn
  cpp c++: *.cc *.cpp *.cxx *.h *.hh *.hpp
  csharp c#: *.cs
  dart: *.dart
  dockerfile docker: Dockerfile *.dockerfile *.Dockerfile
  elixir ex: *.ex *.exs
  gosu: *.gs *.gsx *.gsp
  hack: *.hack *.hck
  html: *.htm *.html
  java: *.java
  json: *.json *.ipynb
  jsonnet: *.jsonnet *.libsonnet
  julia: *.jl
  kotlin kt: *.kt *.kts *.ktm
  lisp: *.lisp *.cl *.el
  lua: *.lua
  move_on_aptos move_on_sui: *.move
  ocaml: *.ml *.mli
  php: *.php *.phtml *.tpl
  powershell: *.ps1
  promql: *.promql
  protobuf proto proto3: *.proto
  ql: *.ql *.qll
  r: *.r *.R
  ruby: *.rb
  scala: *.scala
  scheme: *.scm *.ss
  solidity sol: *.sol
  swift: *.swift
  terraform tf hcl: *.tf *.hcl *.tfvars
  vue: *.vue
  xml: *.xml *.plist
  yaml: *.yml *.yaml`;

const GLOBS = new Map(
  OTHERS.split('\n').flatMap((line) => {
    const [names = [], globs = []] = line.split(':').map((part) => part.trim().split(' '));
    return names.map((name) => [name, globs] as const);
  }),
);

/** The names of a language's files, if Semgrep has it and Forge does not take its patterns. */
export function filesOfOther(name: string): readonly string[] | undefined {
  return GLOBS.get(name);
}
