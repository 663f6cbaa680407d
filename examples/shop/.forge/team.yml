# yaml-language-server: $schema=../../../schemas/team.schema.json
plugins:
  - pack: python
