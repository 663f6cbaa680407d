# yaml-language-server: $schema=../../../../schemas/plugin.schema.json
id: no-console-log
name: No console.log in the shop
severity: error
language: typescript
include: src/
pattern: console.log($$$ARGS)
fix: logger.info($$$ARGS)
examples:
  valid:
    - logger.info(order)
  invalid:
    - code: console.log('paid', order)
      fixed: logger.info('paid', order)
