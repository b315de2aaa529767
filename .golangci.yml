version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam

  settings:
    depguard:
      rules:
        only-the-window-uses-fyne:
          files:
            - $all
            - "!**/app/internal/ui/**"
            - "!**/app/cmd/pdtdesk/**"
          deny:
            - pkg: fyne.io
              desc: the core and pdtctl must build and run without a display
        the-stack-opens-nothing:
          files:
            - "**/internal/stack/**"
            - "!$test"
          list-mode: lax
          # It only reads and writes addresses.
          allow:
            - net/netip
          deny:
            - pkg: os
              desc: the stack takes bits and time, and opens nothing
            - pkg: net
              desc: the stack takes bits and time, and opens nothing
            - pkg: pdtdesk/internal/radio
              desc: bursts are handed to the stack; it knows no signals or devices
            - pkg: pdtdesk/internal/storage
              desc: the stack returns events; the application stores them

    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln

    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^time\.(Now|Since|Until|Sleep|After|AfterFunc|Tick|NewTicker|NewTimer)$
          msg: the stack reads no clock; take the time as an argument

    misspell:
      locale: UK
      # Spelt this way by the libraries, formats and flags that the code has to name.
      ignore-rules:
        - canceled
        - catalog
        - center
        - centered
        - color
        - colors
        - dialog
        - dialogs
        - gray
        - initialize

    nolintlint:
      require-explanation: true
      require-specific: true

    revive:
      # The defaults include comments on packages and on exported names.
      enable-default-rules: true

  exclusions:
    rules:
      - linters: [errcheck]
        source: ^\s*defer .*\.Close\(\)
      - linters: [forbidigo]
        path-except: ^internal/stack/

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - pdtdesk

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
