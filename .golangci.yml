version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    misspell:
      locale: US
      ignore-rules: [kilometre, metre, metres, lenght, fibre, fibres] # as files spell them
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
