export const SCRIPT_PATTERNS = [
  'console.log($$$)',
  'debugger',
  'eval($A)',
  'process.exit($C)',
  '$X.innerHTML = $Y',
  'new Function($$$)',
  'alert($$$)',
  'document.write($$$)',
  'setTimeout($F, 0)',
  'JSON.parse(JSON.stringify($X))',
  '$A.hasOwnProperty($B)',
  'parseInt($A)',
  'new Array($$$)',
  'Math.random()',
  '$P.then($A).then($B)',
  'db.query($$$)',
  'localStorage.setItem($$$)',
  'throw new Error()',
  '$A == NaN',
  'Object.assign({}, $$$)',
];

/** Fifteen for each language, of the kind that teams write. Some have no match, and some a great many. */
export const LANGUAGE_PATTERNS = {
  typescript: [
    'console.log($$$)',
    'debugger',
    'eval($A)',
    '$X.innerHTML = $Y',
    'setTimeout($F, 0)',
    'JSON.parse(JSON.stringify($X))',
    'parseInt($A)',
    'Math.random()',
    'localStorage.setItem($$$)',
    'throw new Error($M)',
    '$X as any',
    'useEffect($F, [])',
    'it.only($$$)',
    'document.getElementById($A)',
    'dangerouslySetInnerHTML',
  ],
  python: [
    'print($$$)',
    'eval($A)',
    'os.system($A)',
    'sys.exit($A)',
    'pickle.loads($A)',
    'time.sleep($A)',
    'breakpoint()',
    '$A == None',
    'hashlib.md5($$$)',
    'datetime.utcnow()',
    'raise Exception($$$)',
    '$F.readlines()',
    'subprocess.call($$$)',
    'os.environ[$K]',
    '$C.execute($Q)',
  ],
  go: [
    'fmt.Println($$$)',
    'fmt.Printf($$$)',
    'panic($A)',
    'time.Sleep($A)',
    'os.Exit($A)',
    'log.Fatal($$$)',
    'context.TODO()',
    'ioutil.ReadAll($A)',
    'errors.New(fmt.Sprintf($$$))',
    'exec.Command($$$)',
    'http.Get($A)',
    'os.Getenv($A)',
    'md5.New()',
    'defer $F.Close()',
    'reflect.DeepEqual($A, $B)',
  ],
  rust: [
    '$X.unwrap()',
    '$X.expect($M)',
    'println!($$$)',
    'dbg!($$$)',
    'todo!()',
    'unimplemented!()',
    'panic!($$$)',
    'unsafe { $$$ }',
    'std::process::exit($A)',
    'mem::transmute($A)',
    'thread::sleep($A)',
    'env::var($A)',
    '$X.len() == 0',
    'Box::leak($A)',
    '$X.clone().into()',
  ],
};

/**
 * The 20 patterns and 180 more. Those are made from method names of the corpus itself, spread evenly over their ranks
 * by frequency, so that each has matches and some have many.
 */
export function manyPatterns(texts) {
  const counts = new Map();
  for (const text of texts) {
    for (const [, name] of text.matchAll(/\.([a-z]\w{3,})\(/g)) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const ranked = [...counts].filter(([, count]) => count >= 3).sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
  const step = ranked.length / 180;
  const names = Array.from({ length: 180 }, (_, index) => ranked[Math.floor((index + 0.5) * step)][0]);
  return [...SCRIPT_PATTERNS, ...names.map((name, index) => `$X.${name}(${index % 2 ? '$$$' : '$A'})`)];
}
