import type { EntryKind } from '../model/rule.ts';

/** A way in which a framework is given a function. Adding a framework is adding a row. */
export interface Registration {
  languages: readonly string[];
  /** `call`: it is an argument of such a call. `decorator`: it has such a decorator or attribute. */
  by: 'call' | 'decorator';
  /** What is called, as it is written, without the arguments of earlier links. Its last name is the HTTP method, if it is one. */
  callee: RegExp;
  /** `handler`: it takes the exceptions that leave the routes. */
  kind: EntryKind | 'handler';
  /** What the first argument has to be, if it has to be a string. */
  path?: RegExp;
  /** The method of a route, where its name does not say. */
  method?: string;
  /** The number of parameters that marks a function as one for errors. */
  parameters?: number;
  framework?: string;
}

const SCRIPTS = ['typescript', 'javascript'];
const PYTHON = ['python'];

export const HTTP_METHOD: RegExp = /^(?:get|post|put|patch|delete|head|options)$/i;

export const REGISTRATIONS: readonly Registration[] = [
  // Express, Fastify, Hono and Koa
  {
    languages: SCRIPTS,
    by: 'call',
    callee: /\.(?:get|post|put|patch|delete|head|options|all)$/,
    kind: 'route',
    path: /^[/*]/,
  },
  { languages: SCRIPTS, by: 'call', callee: /(?:fastify|app|server)\.route$/i, kind: 'route' },
  { languages: SCRIPTS, by: 'call', callee: /\.use$/, kind: 'handler', parameters: 4, framework: 'express' },
  { languages: SCRIPTS, by: 'call', callee: /(?:app|router|server|api)\.use$/i, kind: 'route', method: 'USE' },
  {
    languages: SCRIPTS,
    by: 'call',
    callee: /(?:app|router|server|api|fastify|Hono)\.(?:onError|setErrorHandler)$/i,
    kind: 'handler',
  },
  { languages: SCRIPTS, by: 'call', callee: /(?:app|router|api|Hono)\.on$/i, kind: 'route', path: /^[A-Z]+$/ },
  {
    languages: SCRIPTS,
    by: 'call',
    callee: /\.addHook$/,
    kind: 'route',
    method: 'USE',
    path: /^(?:onRequest|pre[A-Z]\w+)$/,
  },
  // Nest
  { languages: SCRIPTS, by: 'decorator', callee: /^(?:Get|Post|Put|Patch|Delete|Head|Options|All)$/, kind: 'route' },
  {
    languages: SCRIPTS,
    by: 'decorator',
    callee: /^(?:Cron|Interval|Process|EventPattern|MessagePattern)$/,
    kind: 'task',
  },
  { languages: SCRIPTS, by: 'decorator', callee: /^Catch$/, kind: 'handler' },
  // Commander, and the test runners
  {
    languages: SCRIPTS,
    by: 'call',
    callee: /(?:program|command|option|description|argument)\.action$/i,
    kind: 'command',
  },
  {
    languages: SCRIPTS,
    by: 'call',
    callee: /^(?:Deno\.)?(?:test|it)(?:\.(?:only|skip|each|for|concurrent|serial))*$/,
    kind: 'test',
  },
  // Flask and FastAPI
  {
    languages: PYTHON,
    by: 'decorator',
    callee: /\.(?:get|post|put|patch|delete|head|options|websocket)$/,
    kind: 'route',
    path: /^(?:\/|$)/,
  },
  { languages: PYTHON, by: 'decorator', callee: /\.(?:api_)?route$/, kind: 'route', method: 'GET' },
  {
    languages: PYTHON,
    by: 'call',
    callee: /\.(?:add_url_rule|add_api_route|add_route)$/,
    kind: 'route',
    path: /^\//,
    method: 'GET',
  },
  { languages: PYTHON, by: 'decorator', callee: /\.(?:(?:app_)?errorhandler|exception_handler)$/, kind: 'handler' },
  { languages: PYTHON, by: 'call', callee: /\.(?:register_error_handler|add_exception_handler)$/, kind: 'handler' },
  { languages: PYTHON, by: 'call', callee: /^(?:fastapi\.)?(?:Depends|Security)$/, kind: 'route', method: 'USE' },
  {
    languages: PYTHON,
    by: 'decorator',
    callee: /\.(?:middleware|before_(?:app_)?request)$/,
    kind: 'route',
    method: 'USE',
  },
  // Django
  { languages: PYTHON, by: 'decorator', callee: /^action$/, kind: 'route', method: 'GET' },
  {
    languages: PYTHON,
    by: 'call',
    callee: /^(?:urls\.)?(?:path|re_path|url)$|[rR]outer\.register$/,
    kind: 'route',
    path: /^/,
  },
  // click, Typer and Celery
  { languages: PYTHON, by: 'decorator', callee: /(?:^|\.)(?:command|group)$|(?:app|cli)\.callback$/, kind: 'command' },
  { languages: PYTHON, by: 'call', callee: /^typer\.run$/, kind: 'command' },
  { languages: PYTHON, by: 'decorator', callee: /(?:^|\.)(?:shared_task|task|periodic_task)$/, kind: 'task' },
  // net/http, gin, echo and chi
  { languages: ['go'], by: 'call', callee: /\.Handle(?:Func)?$/, kind: 'route', path: /\// },
  {
    languages: ['go'],
    by: 'call',
    callee: /\.(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|Any|Get|Post|Put|Patch|Delete)$/,
    kind: 'route',
    path: /^(?:[/:]|$)/,
  },
  { languages: ['go'], by: 'call', callee: /\.Use$/, kind: 'route', method: 'USE' },
  // axum, Actix and Rocket
  {
    languages: ['rust'],
    by: 'call',
    callee: /(?:^|\.)(?:from_fn(?:_with_state)?|fallback)$/,
    kind: 'route',
    method: 'USE',
  },
  { languages: ['rust'], by: 'call', callee: /\.route$/, kind: 'route', path: /^\// },
  {
    languages: ['rust'],
    by: 'decorator',
    callee: /(?:^|::)(?:get|post|put|patch|delete|head|options)$/,
    kind: 'route',
    path: /^\//,
  },
  { languages: ['rust'], by: 'decorator', callee: /(?:^|::)(?:test|rstest|bench)$/, kind: 'test' },
];

/** Functions that are entry points by their file and their name. `$1` in the label is the first group of the path. */
export const CONVENTIONS: readonly {
  file: RegExp;
  name: RegExp;
  kind: EntryKind;
  label?: string;
  isExport?: boolean;
}[] = [
  {
    file: /(?:^|\/)app\/(.*?)\/?route\.[jt]sx?$/,
    name: /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/,
    kind: 'route',
    label: '$name /$1',
    isExport: true,
  },
  { file: /(?:^|\/)app\/(.*?)\/?page\.[jt]sx?$/, name: /^default$/, kind: 'route', label: 'GET /$1', isExport: true },
  {
    file: /(?:^|\/)pages\/(api\/.*?)(?:\/index)?\.[jt]sx?$/,
    name: /^default$/,
    kind: 'route',
    label: 'ANY /$1',
    isExport: true,
  },
  {
    file: /(?:^|\/)pages\/(.*?)(?:\/?index)?\.[jt]sx?$/,
    name: /^getServerSideProps$/,
    kind: 'route',
    label: 'GET /$1',
    isExport: true,
  },
  {
    file: /(?:^|\/)app\/(.*?)\/?(?:page|layout)\.[jt]sx?$/,
    name: /^(?:default|generateMetadata)$/,
    kind: 'route',
    label: 'GET /$1',
    isExport: true,
  },
  {
    file: /^(?:[^/]+\/){0,3}(?:middleware|proxy)\.[jt]s$/,
    name: /^(?:middleware|proxy)$/,
    kind: 'route',
    label: 'USE /',
    isExport: true,
  },
  { file: /\.(?:guard|interceptor)\.ts$/, name: /\.(?:canActivate|intercept)$/, kind: 'route', label: 'USE /' },
  { file: /\/management\/commands\/(\w+)\.py$/, name: /^Command\.handle$/, kind: 'command', label: '$1' },
  { file: /(?:^|\/)(?:test_\w*|\w*_test|tests?)\.py$/, name: /^(?:\w+\.)?test\w*$/, kind: 'test' },
  { file: /_test\.go$/, name: /^(?:\w+\.)?(?:Test|Benchmark|Fuzz|Example)\w*$/, kind: 'test' },
  { file: /\.(?:go|rs)$/, name: /^main$/, kind: 'main', label: 'main' },
];

/** The methods of a class that a framework calls for a route. */
export const VIEW_METHOD: RegExp =
  /^(?:get|post|put|patch|delete|head|options|dispatch|list|create|retrieve|update|partial_update|destroy|perform_\w+|get_object|get_queryset|get_context_data|form_valid|ServeHTTP)$/;
