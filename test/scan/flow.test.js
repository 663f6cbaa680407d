import { describe, expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check, expectMatches, fixed, messagesOf } from '../helpers/rules.js';

const FLOW = { from: 'source()', to: { pattern: 'sink($X)', focus: 'X' }, unless: 'clean($$$)' };
const WRAPPERS = {
  typescript: (body) => `async function main() {\n${body}\n}\n`,
  python: (body) => `def main():\n${body.replace(/^/gm, '  ')}\n`,
  go: (body) => `func main() {\n${body}\n}\n`,
  rust: (body) => `fn main() {\n${body}\n}\n`,
};

/** Each row is the body of a function, and perhaps the code around it. */
function flows(language, rows, flow = FLOW) {
  test.each(rows.map((row) => [row].flat()))(`${language}: %j`, (body, around = '') =>
    expectMatches(
      { language, flow },
      `${language === 'go' ? 'package m\n' : ''}${around}\n${WRAPPERS[language](body)}`,
    ),
  );
}

describe('order and branches', () => {
  flows('typescript', [
    'let a = 1; sink(a); a = source(); sink(«a»); a = 2; sink(a);',
    'let a = source(); if (c) a = clean(a); else a = ""; sink(a);',
    'let a = source(); c && (a = clean(a)); sink(«a»);',
    'let a = ""; if (c) { a = source(); return; } sink(a);',
    'let a = ""; if (c) { a = source(); throw e; } sink(a);',
    'let a, b; for (;;) { sink(«b»); b = a; a = source(); }',
    'let a = source(); while (true) { a = clean(a); break; } sink(a);',
    'let a = source(); do { a = ""; } while (c); sink(a);',
    'let a; outer: for (const x of xs) { for (const y of ys) { a = source(); continue outer; } sink(«a»); }',
    'let a; switch (k) { case 1: a = source(); case 2: sink(«a»); break; default: sink(a); }',
    'let a = source(); switch (k) { case 1: a = ""; break; default: a = ""; } sink(a);',
    'let a = source(); try { a = clean(a); } catch { sink(«a»); return; } sink(a);',
    'let a; try { a = source(); return; } finally { sink(«a»); }',
    'try { throw new Error(source()); } catch (e) { sink(«e.message»); }',
    'sink(source() ? "a" : "b"); sink(source() === "a"); sink(!source()); sink(«c ? source() : ""»);',
    'sink(source().length); sink(table[source()]); sink(«source() ?? ""»); sink(source() && "set");',
  ]);
  flows('python', [
    'a = source()\nif c:\n  a = 1\nelif d:\n  a = 2\nsink(«a»)',
    'a = source()\nif c:\n  a = 1\nelif d:\n  a = 2\nelse:\n  a = 3\nsink(a)',
    'a = source()\nfor x in xs:\n  pass\nelse:\n  a = 1\nsink(a)',
    'try:\n  a = d[k]\nexcept KeyError:\n  a = source()\nelse:\n  sink(a)\nsink(«a»)',
    'with source() as f, other() as g:\n  sink(«f.read()»)\n  sink(g)',
    'match source():\n  case {"a": x}:\n    sink(«x»)\n  case Point(y=y):\n    sink(«y»)\n  case _:\n    sink(1)',
    'if (a := source()):\n  sink(«a»)\na = b = source()\nsink(«b»)\ndel b\nsink(b)',
  ]);
  flows('go', [
    'if a := source(); a != "" { sink(«a») }\nsink(a)',
    'a := source()\nswitch k { case 1: a = ""\ndefault: sink(«a») }',
    'a := ""\nswitch k { case 1: a = source(); fallthrough\ncase 2: sink(«a»)\ncase 3: sink(a) }',
    'a := ""\nif c { a = source(); panic(1) }\nsink(a)',
    'switch v := source().(type) { case string: sink(«v») }',
    'ch <- source()\nselect { case v := <-ch: sink(«v») }',
    'a, err := source()\nsink(«a»)\nsink(err)',
  ]);
  flows('rust', [
    'let a = if c { source() } else { 1 }; sink(«a»); let b = if c { source(); 1 } else { 2 }; sink(b);',
    'let a = match source() { Ok(v) => v, Err(e) => { sink(e); return; } }; sink(«a»);',
    'let Some(a) = source() else { return; }; sink(«a»); if let Some(b) = a { sink(«b»); }',
    'let a = loop { break source(); }; sink(«&a»); let a = 1; sink(a);',
    'let mut a = 1; while c { sink(«a»); a = source()?; }',
  ]);
});

describe('fields and collections', () => {
  flows('typescript', [
    'const o = { a: source(), b: 1 }; sink(«o.a»); sink(o.b); sink(«o»); sink(«o["a"]»); sink(«o[k]»);',
    'const o = source(); o.a = 1; sink(o.a); sink(«o.b»);',
    'const [a, b] = [source(), 1]; sink(«a»); sink(b);',
    'const { a, ...rest } = { a: source(), b: 1 }; sink(«a»); sink(rest);',
    'const o = { ...source(), a: 1 }; sink(o.a); sink(«o.b»);',
    'const { a = source(), b: { c } } = other; sink(«a»); sink(c);',
    'const list = []; list.push(source()); list[i] = 1; sink(«list.join()»); for (const x of list) sink(«x»);',
    'const m = new Map(); m.set("k", source()); sink(«m.get("k")»);',
    'let s = "a"; s += source(); s += "b"; sink(«s»); sink(«`${s}`»); ',
    'let o = {}; while (c) o = { next: o, v: source() }; sink(«o.next.next.v»);',
  ]);
  flows('python', [
    'a, b = source(), 1\nsink(«a»)\nsink(b)',
    'd = {"a": source(), "b": 1}\nsink(«d["a"]»)\nsink(d["b"])',
    'xs = [x.strip() for x in source()]\nsink(«xs[0]»)\nsink([1 for x in source()])',
    'xs = []\nxs.append(source())\nsink(«"%s" % xs»)\nsink(len(xs))',
  ]);
  flows('go', [
    'o := T{A: source(), B: 1}\nsink(«o.A»)\nsink(o.B)',
    'var xs []string\nxs = append(xs, source())\nfor i, x := range xs { sink(«x»); sink(i) }',
    'var v T\njson.Unmarshal(source(), &v)\nsink(«v.Name»)',
    'var b strings.Builder\nfmt.Fprintf(&b, "%s", source())\nsink(«b.String()»)',
  ]);
  flows('rust', [
    'let o = T { a: source(), b: 1 }; sink(«o.a»); sink(o.b); let T { a, b } = o; sink(«a»); sink(b);',
    'let t = (source(), 1); sink(«t.0»); sink(t.1);',
    'let mut s = String::new(); s.push_str(&source()); sink(«format!("{s:?}")»); sink(format!("{{s}}"));',
  ]);
});

describe('closures and the functions of the file', () => {
  flows('typescript', [
    'source().forEach((x) => sink(«x»)); other.forEach((x) => sink(x));',
    'let a; items.forEach(() => { a = source(); }); sink(«a»);',
    'let a = source(); const run = () => sink(a); a = clean(a); run();',
    'let a; const run = () => sink(«a»); a = source(); run(); a = 1;',
    'let a; function load() { a = source(); } sink(a); load(); sink(«a»);',
    'sink(«await new Promise((resolve) => resolve(source()))»); sink(«items.map(() => source())»);',
    '((x) => sink(«x»))(source());',
    ['sink(«second(1, source())»); sink(second(source(), 1));', 'function second(a, b) { return b; }'],
    ['sink(«outer()»);', 'const inner = () => source(); function outer() { return inner(); }'],
    ['sink(safe(source()));', 'function safe(a) { return clean(a); }'],
    ['pick({ a: source(), b: 1 });', 'function pick({ a, b }) { sink(«a»); sink(b); }'],
    ['all(1, source());', 'function all(first, ...rest) { sink(first); sink(«rest[0]»); }'],
    ['const o = {}; fill(o); sink(«o.a»); sink(o.b);', 'function fill(o) { o.a = source(); }'],
    ['source().forEach(run);', 'function run(x) { sink(«x»); }'],
    ['down(source(), 3);', 'function down(a, n) { if (n) down(a, n - 1); else sink(«a»); }'],
    [
      'new B(source()).run(); other.skip(source());',
      'class A { constructor(q) { this.q = q; } skip(x) { sink(x); } }\nclass B extends A { run() { this.go(this.q); } go(x) { sink(«x»); } }',
    ],
    ['', 'function later() { sink(«setting»); }\nconst setting = source();'],
  ]);
  flows('python', [
    ['run(b=source(), a=1)', 'def run(a, b=None):\n  sink(a)\n  sink(«b»)'],
    ['for x in each():\n  sink(«x»)', 'def each():\n  yield source()'],
    [
      's = Store(source())\ns.run()',
      'class Store:\n  def __init__(self, q):\n    self.q = q\n    self.n = 1\n  def run(self):\n    sink(«self.q»)\n    sink(self.n)',
    ],
    ['Store.run(source())', 'class Store:\n  @staticmethod\n  def run(q):\n    sink(«q»)'],
    ['load()\nsink(«cache»)', 'cache = None\ndef load():\n  global cache\n  cache = source()'],
  ]);
  flows('go', [
    ['a, b := two()\nsink(a)\nsink(«b»)', 'func two() (int, string) { return 1, source() }'],
    ['sink(«named()»)', 'func named() (r string) { r = source(); return }'],
    [
      's := &S{}\ns.run(source())',
      'type S struct{}\nfunc (s *S) run(q string) { sink(«q») }\nfunc (t T) run(q string) { sink(q) }',
    ],
    'a := source()\ngo func() { sink(«a») }()',
  ]);
  flows('rust', [
    [
      'sink(«wrap(source())»); sink(drop(source()));',
      'fn wrap(a: T) -> T { if c { return 1; } a }\nfn drop(a: T) -> T { a; 1 }',
    ],
    [
      'let s = S::new(source()); s.run();',
      'impl S { fn new(q: T) -> S { S { q, n: 1 } } fn run(&self) { sink(«self.q»); sink(self.n); } }',
    ],
    'source().iter().for_each(|x| sink(«x»));',
  ]);
});

describe('what the libraries do', () => {
  flows('typescript', [
    'sink(source().map(() => "?").join()); sink(«source().map((x) => x.id)»); source().forEach((x, i) => sink(i));',
    'sink(await source().then(() => 1)); sink(«await source().then((x) => x)»);',
    'const m = new Map(); sink(m.get(source())); m.get(k).push(source()); sink(«m.get(k)»); sink(«api.get(source())»);',
    'const [a, b] = await Promise.all([source(), 1]); sink(«a»); sink(b);',
    'let a = ""; if (c) { a = source(); process.exit(1); } sink(a);',
    'const o = {}; (o.list ??= []).push(source()); sink(«o.list»); for (const key in o) sink(key); sink(Object.keys(o));',
    'sink(source().map((x) => { use(x); return "?"; }));',
    'const o = {}, p = {}; o[source()] = 1; p[k] = source(); sink(«Object.keys(o)»); sink(o[k]); sink(Object.keys(p));',
    'for (const key in source()) sink(«key»); clean(source(), (a) => sink(a));',
  ]);
  flows('go', [
    'v := new(T)\nerr := json.NewDecoder(source()).Decode(v)\nsink(«v.A»)\nsink(err)\nerr = errors.New(source())\nsink(«err»)',
  ]);
  flows('python', [
    'd = dict(a=source(), b=1)\nsink(«d.get("a")»)\nsink(d.get("b"))\nsink(COLUMNS.get(source()))',
    'd = {"a": source()}\nfor k in d:\n  sink(k)\nsink(d.keys())\nd[source()] = 1\nsink(«[k for k in d]»)',
    'for i, x in enumerate(source()):\n  sink(i)\n  sink(«x»)',
    'd = {}\nd.setdefault("a", []).append(source())\nsink(«d["a"]»)',
    ['run(a=source(), b=1)', 'def run(**kw):\n  sink(«kw["a"]»)\n  sink(kw["b"])'],
  ]);
});

describe('a comparison with a literal', () => {
  flows('typescript', [
    'const a = source(); if (a === "x") sink(a); else sink(«a»); sink(«a»);',
    'const a = source(); if (a !== "x" && a !== "y") return; sink(a);',
    'const a = source(); if (a !== "x" && c) return; sink(«a»);',
    'const a = source(); switch (a) { case "x": sink(a); break; case other: sink(«a»); break; default: sink(«a»); }',
  ]);
  flows('typescript', ['const a = source(); sink(a === "x" ? a : "y"); if (["x", "y"].includes(a)) sink(a);']);
  flows('python', [
    'a = source()\nif not (a == "x" or a == "y"):\n  sys.exit(1)\nsink(a)',
    'a = source()\nif a not in ("x", "y"):\n  sink(«a»)\nelse:\n  sink(a)\nassert a == "x"\nsink(a)',
  ]);
  flows('rust', ['let a = source(); match a.as_str() { "x" | "y" => sink(a), _ => sink(«a») }']);
  flows('go', ['a := source()\nswitch a { case "x", "y": sink(a)\ndefault: sink(«a») }']);
  flows('typescript', ['if (req.query.a !== "x") return; sink(req.query.a); sink(«req.query.b»);'], {
    ...FLOW,
    from: 'req.query',
  });
});

describe('a check with a result', () => {
  const flow = {
    ...FLOW,
    unless: [
      { pattern: 'good($X)', focus: 'X', result: true },
      { pattern: 'bad($X)', focus: 'X', result: false },
    ],
  };
  flows(
    'typescript',
    [
      'const a = source(); if (good(a)) sink(a); else sink(«a»); sink(«a»);',
      'const a = source(); if (good(a)) return; sink(«a»);',
      'const a = source(); if (c || bad(a.trim())) return; sink(a);',
      'const a = source(); if (c && bad(a)) return; sink(«a»);',
      'const a = source(); const ok = good(a); if (ok === false) return; sink(a);',
      'const a = source(); sink(good(a) ? a : ""); sink(«good(a) ? "" : a»); good(a) && sink(a); good(a) || sink(«a»);',
      'let a = source(); if (!good(a)) a = "id"; sink(a);',
      'const a = source(); if (a && !good(a)) return; sink(a);',
      'let a = source(); const ok = good(a); a = source(); if (ok) sink(«a»);',
      'const a = source(); sink(a.filter((x) => good(x))); sink(«a.filter((x) => !good(x))»); if (a.every((x) => good(x))) sink(a);',
      'const a = source(); good(a); sink(«a»); assert(good(a)); sink(a);',
      ['const a = source(); if (wrong(a)) sink(«a»); else sink(a);', 'const wrong = (x) => !good(x);'],
      ['const a = source(); demand(a); sink(a);', 'function demand(x) { if (!good(x)) throw new Error(); }'],
    ],
    flow,
  );
  flows('python', ['a = source()\nm = good(a)\nif m is None:\n  sink(«a»)\n  return\nsink(a)'], flow);
  flows('python', ['a = source()\nsink([x for x in a if good(x)])\nsink(«[x for x in a if bad(x)]»)\nsink(«a»)'], flow);
  flows('go', ['a := source()\nif _, ok := good(a); !ok { sink(«a»); return }\nsink(a)'], flow);
  flows('rust', ['let a = source(); if !good(&a) { sink(«a»); return; } sink(a);'], flow);
});

describe('fixed_host', () => {
  const flow = { ...FLOW, unless: { fixed_host: true } };
  flows(
    'typescript',
    [
      'sink(`${base}/a/${source()}`); sink(«`${source()}/a`»); sink(«`https://${source()}/a`»); sink(`https://a.b?q=${source()}`);',
      'sink(base + "/a/" + source()); sink(«base + source()»); sink(«"https://a." + source()»);',
      'const root = "https://a.b/"; sink(root + source());',
      'const a = source(), url = new URL(a); sink(«a»); if (url.hostname !== "a.b") return; sink(a); sink(url);',
    ],
    flow,
  );
  flows(
    'python',
    ['sink("%s/a/%s" % (base, source()))\nsink(«"%s/a/%s" % (source(), 1)»)\nsink("{}/a/{}".format(base, source()))'],
    flow,
  );
  flows('go', ['sink(fmt.Sprintf("%s/a/%s", base, source()))\nsink(«fmt.Sprintf("%s/a", source())»)'], flow);
  flows('rust', ['let a = source(); sink(format!("{}/a/{}", base, a)); sink(«format!("https://{a}/")»);'], flow);
});

describe('unknown_call', () => {
  flows(
    'typescript',
    [
      'sink(other(source())); sink(new Other(source())); sink(«String(source())»); sink(«source().slice(1)»);',
      'save(source(), (error, row) => sink(row)); source().then((a) => sink(«a»));',
      ['sink(«line(source())»);', 'function line(a) { return "a " + a; }'],
    ],
    { ...FLOW, unless: { unknown_call: true } },
  );
  flows(
    'python',
    [
      'sink(«password.decode()»)\nsink(password[:2])\nsink(digest(password))\ntoken = mask(token)\nsink(token)',
      'token = sign(secret)\nsink(«token»)',
      'user, password = get_credentials()\nsink(user)\nsink(«password»)',
    ],
    { from: { sensitive: true }, to: FLOW.to, unless: { unknown_call: true } },
  );
});

describe('the data of a request', () => {
  const flow = { from: { request: true }, to: FLOW.to };
  flows(
    'typescript',
    [
      'const { a } = req.query; if (RESERVED.includes(a)) return; sink(«a»);',
      'const { a } = req.query; if (/^\\S+@\\S+$/.test(a)) sink(«a»); if (/^\\w+/.test(a)) sink(«a»); if (/^\\w+$/.test(a)) sink(a);',
      'const row = await books.save(req.body); sink(row.path); const data = await schema.parseAsync(req.body); sink(«data.path»);',
      'const any = /^.+$/, { a } = req.query; if (any.test(a)) sink(«a»); if (/^\\w+$/m.test(a)) sink(«a»);',
      [
        'const { sort, q } = Query.parse(req.query); sink(sort); sink(«q»); sink(«req.query.sort»);',
        'const Query = z.object({ sort: z.enum(["a"]), q: z.string() });',
      ],
      'const { a } = req.query; if (NAMES.some((name) => a === name)) sink(a); else sink(«a»);',
      'sink(await books.getCover(req.query.a)); sink(feed.getPath(req.params.id)); sink(«resolve(req.query.a)»);',
      'sink(req.query.a.replace(/[^a-z]/g, "")); sink(«req.query.a.replace(/[^a-z]/, "")»);',
    ],
    flow,
  );
  flows(
    'python',
    [
      ['pass', '@app.route("/<int:size>/<user_id>")\ndef show(size, user_id):\n  sink(size)\n  sink(«user_id»)'],
      'a = request.args["a"]\nif re.match(r"^https?://", a):\n  sink(«a»)\nif a.isdigit():\n  sink(a)',
      [
        'pass',
        'class Item(BaseModel):\n  name: str\n  size: int\n@app.post("/")\ndef add(item: Item, db: SessionDep):\n  sink(«item.name»)\n  sink(item.size)\n  sink(db)',
      ],
    ],
    flow,
  );
  flows('go', ['a := r.FormValue("a")\nif !allowed[a] { sink(«a»); return }\nsink(a)'], flow);
});

describe('less direct calls', () => {
  flows('typescript', [
    ['make(1)(source());', 'const make = (a) => (b) => sink(«b»);'],
    [
      'load((x) => sink(«x»)); quiet((x) => sink(x));',
      'function load(done) { done(source()); } function quiet(done) { done(1); }',
    ],
    ['g(source());', 'function f(x) { sink(«x»); } const g = f;'],
    ['f.call(null, source());', 'function f(x, y) { sink(«x»); sink(y); }'],
    ['exports.f(source());', 'exports.f = function (x) { sink(«x»); };'],
    'const f = useCallback((x) => sink(«x»), []); f(source());',
    ['try { f(); } catch (e) { sink(«e»); }', 'function f() { throw source(); }'],
    ['new A(source()).run();', 'class A { constructor(private q: string) {} run() { sink(«this.q»); } }'],
    [
      '',
      'class A { q = source(); constructor() { this.r = source(); this.s = 1; } run() { sink(«this.q»); sink(«this.r»); sink(this.s); } }',
    ],
    ['sink(«new A().q»);', 'class A { get q() { return source(); } }'],
    [
      'new B(source());',
      'class A { constructor(q) { sink(«q»); } } class B extends A { constructor(q) { super(q); } }',
    ],
  ]);
  flows('python', [
    [
      'pass',
      'class A:\n  def __init__(self):\n    self.q = source()\n  def run(self):\n    sink(«self.q»)\n    sink(self.r)',
    ],
    [
      'B().run(source())',
      'class A:\n  def run(self, x):\n    sink(«x»)\nclass B(A):\n  def run(self, x):\n    super().run(x)',
    ],
  ]);
  flows('python', [
    [
      'B(source()).run()',
      'class A:\n  def __init__(self, x):\n    self.x = x\nclass B(A):\n  def __init__(self, x):\n    super().__init__(x)\n  def run(self):\n    sink(«self.x»)',
    ],
    ['Thread(target=work, args=(source(),))', 'def work(x):\n  sink(«x»)'],
    ['d = D(a=source(), b=1)\nsink(«d.a»)\nsink(d.b)', '@dataclass\nclass D:\n  a: str\n  b: int'],
  ]);
  flows('go', [['f[string](source())', 'func f[T any](x T) { sink(«x») }']]);
  flows('rust', [['m::go(source());', 'mod m { pub fn go(x: T) { sink(«x»); } }']]);
});

describe('the ends of a flow', () => {
  test.each([
    [{ ...FLOW, to: 'sink()' }, 'No value can reach'],
    [{ ...FLOW, unless: '$X' }, 'would clean every value'],
  ])('%j is refused', async (flow, words) => {
    expect(await messagesOf({ language: 'typescript', flow }, 'sink(source());')).toEqual([
      expect.stringContaining(words),
    ]);
  });
  flows(
    'typescript',
    ['const { query: q, app } = req; «db.query(q.id)»; db.query(app);', 'const db = open(req.query.t); db.query("a");'],
    {
      from: 'req.query',
      to: 'db.query($$$)',
    },
  );
  flows('typescript', ['«el.innerHTML = `a${source()}`»; el.innerText = source(); source().innerHTML = "";'], {
    ...FLOW,
    to: '$E.innerHTML = $X',
  });
  flows('typescript', ['const a = source(), b = source(); check(a); sink(a); sink(«b»);'], {
    ...FLOW,
    unless: { pattern: 'check($X)', focus: 'X' },
  });
  flows('typescript', [['', 'function handle(a, b: string) { sink(a); sink(«b»); b = ""; sink(b); }']], {
    ...FLOW,
    from: { pattern: 'function handle($A, $B) { $$$ }', focus: 'B' },
  });
  flows('python', ['«source().unlink()»\nother.unlink()'], { ...FLOW, to: '$P.unlink()' });
  flows('rust', ['let mut s = String::new(); input.read_line(&mut s); sink(«s»);'], {
    ...FLOW,
    from: '$I.read_line($$$)',
  });
});

describe('sensitive data', () => {
  const flow = { from: { sensitive: true }, to: { pattern: 'sink($X)', focus: 'X' }, unless: 'clean($$$)' };
  flows(
    'typescript',
    [
      'sink(«user.dateOfBirth»); sink(«process.env.STRIPE_API_KEY»); sink(«headers.get("Authorization")»); sink(«getPassword()»);',
      'sink(passwordField); sink(hasPassword); sink(emailCount); sink(userByEmail); sink(sendEmail()); sink(Field.PASSWORD);',
      'sink(password.length); sink(token.expiresAt); sink(«token»); sink(pageToken); sink(maxTokens); sink(«password.trim()»);',
      'const { password: p, name } = user; sink(«p»); sink(name);',
      'let password = read(); password = clean(password); sink(password); user.ssn = "***"; sink(user.ssn);',
      'const token = lexer.next(); sink(token); sink(«accessToken»);',
    ],
    flow,
  );
  flows(
    'python',
    ['sink(«os.environ["DB_PASSWORD"]»)\nsink(len(secret))', ['sink(secrets.choice(a))', 'import secrets']],
    flow,
  );
  flows('go', ['sink(«u.CardNumber»)\nsink(«os.Getenv("API_KEY")»)\nsink(u.Name)'], flow);

  test('the filter sees through text and collections, and keeps to its kinds', () =>
    expectMatches(
      {
        language: 'typescript',
        pattern: 'log($$$X)',
        filters: [{ variable: 'X', sensitive: ['credentials', 'health'] }],
      },
      '«log(1, `a ${password}`)»; «log({ d: p.diagnosis })»; log(email); log(hash(password)); log(!password); log({ password: 1 });',
    ));
});

describe('a finding', () => {
  const rule = { language: 'typescript', flow: FLOW };
  const code = 'function run(q) {\n  sink(q);\n}\nconst a = source();\nrun(a);\nrun(source());\n';

  test('is one for each place, with the way there in every format', () => {
    const repo = project({ 'a.ts': code }).plugin(rule);
    const { findings } = repo.health('--only', 'rule');
    expect(
      findings.map(({ trace }) => trace.map(({ file, line, column, match }) => `${file}:${line}:${column} ${match}`)),
    ).toEqual([['a.ts:4:11 source()', 'a.ts:4:7 a = source()', 'a.ts:5:1 run(a)', 'a.ts:1:14 q', 'a.ts:2:8 q']]);
    expect(repo.forge('health', '--only', 'rule').stdout).toContain('  Trace:\n    line 4  source()\n');
    const [result] = JSON.parse(repo.forge('health', '--only', 'rule', '--format', 'sarif').stdout).runs[0].results;
    expect(
      result.codeFlows[0].threadFlows[0].locations.map(({ location }) => location.physicalLocation.region.startLine),
    ).toEqual([4, 4, 5, 1, 2]);
    expect(repo.forge('health', '--only', 'rule', '--format', 'html').stdout).toContain('"match": "run(a)"');
  });

  test('can name its source, and be fixed', async () => {
    expect(await messagesOf({ ...rule, message: '$SOURCE reaches $X' }, code)).toEqual(['source() reaches q']);
    expect((await fixed({ ...rule, fix: 'clean($X)' }, code)).text).toContain('sink(clean(q));');
  });

  test('may be missing from a function beyond the limit, which a notice names', async () => {
    const large = `function large() {\n${'  a = source();\n'.repeat(10_001)}  sink(a);\n}\n`;
    const report = await check(project({ 'a.ts': `function small() { sink(source()); }\n${large}` }).plugin(rule));
    expect(places(report)).toEqual(['rule a.ts:1']);
    expect(report.notices).toMatchObject([
      { code: 'flow-limit', file: 'a.ts', message: expect.stringContaining('line 2') },
    ]);
  });
});

test.each([
  [{ flow: { from: 'a' } }, '`flow.to` is missing'],
  [{ flow: { from: { sensitive: 'secrets' }, to: 'a' } }, 'credentials, personal'],
  [{ flow: { from: 'a', to: { sensitive: true } } }, 'only in `from`'],
  [{ flow: { from: 'a', to: { pattern: 'f($X)', focus: 'Y' } } }, '$Y, which no pattern binds'],
  [{ flow: { from: { fixed_host: true }, to: 'a' } }, 'only in `unless`'],
  [{ flow: { from: 'a', to: 'b', unless: { pattern: 'f($X)', result: true } } }, 'beside a `focus`'],
  [{ flow: { from: 'a(', to: 'b' } }, '`from` pattern'],
  [{ flow: { from: 'a', to: 'b' }, not: 'c' }, '`not` has no meaning with `flow`'],
  [{ flow: { from: 'a', to: 'b' }, language: 'css' }, 'cannot follow values'],
])('a rule that cannot work says why: %j', async (rule, reason) => {
  expect(await messagesOf({ language: 'typescript', ...rule }, '', 'a.ts')).toEqual([expect.stringContaining(reason)]);
});

test('straight code is tainted exactly where running it would be', async () => {
  let seed = 17;
  const next = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const names = ['a', 'b', 'o.x', 'o.y'];
  const functions = Array.from({ length: 60 }, (_, index) => {
    const tainted = new Set();
    const lines = Array.from({ length: 12 }, () => {
      const [target, left, right] = [next(4), next(4), next(4)].map((at) => names[at]);
      const [value, isTainted] = [
        ['source()', true],
        [`clean(${left})`, false],
        [`${left} + ${right}`, tainted.has(left) || tainted.has(right)],
        [`first(${left}, ${right})`, tainted.has(left)],
      ][next(4)];
      tainted[isTainted ? 'add' : 'delete'](target);
      return `${target} = ${value}; sink(${tainted.has(right) ? `«${right}»` : right});`;
    });
    return `function f${index}() { let a, b, o = {};\n${lines.join('\n')}\n}`;
  });
  await expectMatches({ language: 'typescript', flow: FLOW }, `const first = (p, q) => p;\n${functions.join('\n')}`);
});
