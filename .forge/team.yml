# yaml-language-server: $schema=../schemas/team.schema.json
version: "1"

plugins:
  - pack: typescript
  - pack: security

health_checks:
  # The layers in plugins/layers.yaml forbid a cycle between folders, and this forbids one within a folder.
  severity_overrides: { circular_dependency: error }

index:
  # These have findings on purpose.
  ignored_paths: [examples/, test/fixtures/]
