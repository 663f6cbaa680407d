# yaml-language-server: $schema=../schemas/team.schema.json
version: "1"

plugins:
  - pack: typescript
  - pack: security

index:
  # The example shop has findings on purpose.
  ignored_paths: [examples/]
