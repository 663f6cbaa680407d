# Rules of the kinds that teams write, chosen to match often. The replay accepts their findings and then checks commits.
{ id: no-any, name: No any, severity: error, language: typescript, pattern: [": any", "as any"] }
---
{ id: no-console, name: No console, severity: error, language: [typescript, javascript], pattern: console.$M($$$) }
---
{
  id: no-plain-error,
  name: Throw our errors,
  severity: error,
  language: [typescript, javascript],
  pattern: throw new Error($$$),
}
---
{ id: no-catch, name: No catch, severity: error, language: [typescript, javascript], pattern: "catch ($E) { $$$ }" }
---
{
  id: validated-routes,
  name: Validate a body,
  severity: error,
  language: typescript,
  pattern: "app.post($PATH, $$$)",
  not_has: validator($$$),
}
---
{ id: no-ts-ignore, name: No ts-ignore, severity: error, language: typescript, regex: "@ts-(?:ignore|expect-error)" }
---
{ id: no-div, name: Use a Box, severity: error, language: typescript, include: "*.tsx", pattern: "<div>$$$</div>" }
---
{
  id: no-builtin-raise,
  name: Raise our errors,
  severity: error,
  language: python,
  pattern: [raise ValueError($$$), raise RuntimeError($$$), raise TypeError($$$)],
}
---
{ id: no-isinstance, name: No isinstance, severity: error, language: python, pattern: isinstance($$$) }
---
id: no-except
name: No except
severity: error
language: python
pattern: |
  except $E:
      $$$
---
{
  id: no-patch,
  name: No patching,
  severity: error,
  language: python,
  pattern: [mocker.patch($$$), monkeypatch.setattr($$$)],
}
---
{ id: no-parametrize, name: No tables, severity: error, language: python, pattern: pytest.mark.parametrize($$$) }
---
{ id: no-os, name: Use pathlib, severity: error, language: python, imports: { deny: os } }
---
{
  id: no-panic,
  name: No panic,
  severity: error,
  language: go,
  pattern: [panic($$$), errors.New($$$), fmt.Errorf($$$), fmt.Sprintf($$$)],
}
---
{ id: no-bare-check, name: Wrap errors, severity: error, language: go, pattern: "if err != nil { $$$ }" }
---
{ id: no-inline-route, name: Name handlers, severity: error, language: go, pattern: "router.GET($PATH, $$$)" }
---
{ id: no-unwrap, name: No unwrap, severity: error, language: rust, pattern: [$A.unwrap(), $A.expect($$$), $A.clone()] }
---
{
  id: no-format,
  name: No formatting,
  severity: error,
  language: rust,
  pattern: ["format!($$$)", "panic!($$$)", "$A.map_err($$$)"],
}
---
{ id: no-unsafe, name: No unsafe, severity: error, language: rust, pattern: "unsafe { $$$ }" }
---
{ id: simple-functions, name: Simple functions, severity: error, function: { max_complexity: 12, max_params: 5 } }
---
{ id: no-todo, name: No TODO, severity: error, include: "*.{ts,tsx,py,go,rs}", regex: '\b(?:TODO|FIXME)\b' }
