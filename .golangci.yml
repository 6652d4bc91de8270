version: "2"
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, misspell, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
    depguard:
      # Each package may import only the packages of ours that its rule lists. So only app, commands and plan
      # reach features/.
      rules:
        standalone:
          list-mode: lax
          files:
            - "**/negotiation/*.go"
            - "**/locate/textfile/*.go"
            - "**/client/internal/inflate/*.go"
            - "**/client/internal/charset/*.go"
            - "**/client/internal/sockopt/*.go"
            - "**/term/internal/vt/*.go"
            - "**/term/shell/*.go"
            - "!$test"
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        locate:
          list-mode: lax
          files:
            - "**/locate/*.go"
            - "!$test"
          allow:
            - gotelnet/locate/textfile
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        client:
          list-mode: lax
          files:
            - "**/client/*.go"
            - "!$test"
          allow:
            - gotelnet/client/internal
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term/shell
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        proxy:
          list-mode: lax
          files:
            - "**/client/internal/proxy/*.go"
            - "!$test"
          allow:
            - gotelnet/client/internal/sockopt
            - gotelnet/term/shell
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        term:
          list-mode: lax
          files:
            - "**/term/*.go"
            - "**/term/internal/lineedit/*.go"
            - "!$test"
          allow:
            - gotelnet/term/internal
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        main:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/*.go"
            - "!$test"
          allow:
            - gotelnet/cmd/gotelnet/internal/app
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        basics:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/report/*.go"
            - "**/cmd/gotelnet/internal/words/*.go"
            - "**/cmd/gotelnet/internal/address/*.go"
            - "**/cmd/gotelnet/internal/lineinput/*.go"
            - "**/cmd/gotelnet/internal/privatefile/*.go"
            - "**/cmd/gotelnet/internal/output/*.go"
            - "**/cmd/gotelnet/internal/timelimit/*.go"
            - "**/cmd/gotelnet/internal/settings/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        configuration:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/cli/*.go"
            - "**/cmd/gotelnet/internal/config/*.go"
            - "**/cmd/gotelnet/internal/dial/*.go"
            - "**/cmd/gotelnet/internal/origin/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/settings$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        location:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/location/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/output$
            - gotelnet/cmd/gotelnet/internal/settings$
            - gotelnet/cmd/gotelnet/internal/cli$
            - gotelnet/cmd/gotelnet/internal/config$
            - gotelnet/cmd/gotelnet/internal/dial$
            - gotelnet/cmd/gotelnet/internal/origin$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        connection:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/session/*.go"
            - "**/cmd/gotelnet/internal/keyboard/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/output$
            - gotelnet/cmd/gotelnet/internal/settings$
            - gotelnet/cmd/gotelnet/internal/cli$
            - gotelnet/cmd/gotelnet/internal/config$
            - gotelnet/cmd/gotelnet/internal/dial$
            - gotelnet/cmd/gotelnet/internal/origin$
            - gotelnet/cmd/gotelnet/internal/location$
            - gotelnet/cmd/gotelnet/internal/session$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        features:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/features/share/*.go"
            - "**/cmd/gotelnet/internal/features/job/*.go"
            - "**/cmd/gotelnet/internal/features/xrelay/*.go"
            - "**/cmd/gotelnet/internal/features/listener/*.go"
            - "**/cmd/gotelnet/internal/features/record/*.go"
            - "**/cmd/gotelnet/internal/features/expect/*.go"
            - "**/cmd/gotelnet/internal/features/rules/*.go"
            - "**/cmd/gotelnet/internal/features/transfer/*.go"
            - "**/cmd/gotelnet/internal/features/demo/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/output$
            - gotelnet/cmd/gotelnet/internal/features/expect$
            - gotelnet/cmd/gotelnet/internal/features/job$
            - gotelnet/cmd/gotelnet/internal/features/listener$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        device:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/features/device/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/output$
            - gotelnet/cmd/gotelnet/internal/features/expect$
            - gotelnet/cmd/gotelnet/internal/features/job$
            - gotelnet/cmd/gotelnet/internal/features/device/text$
            - gotelnet/cmd/gotelnet/internal/features/device/shell$
            - gotelnet/cmd/gotelnet/internal/features/device/worker$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        device-text:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/features/device/text/*.go"
            - "!$test"
          allow:
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/features/expect$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        device-shell:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/features/device/shell/*.go"
            - "!$test"
          allow:
            - gotelnet/client
            - gotelnet/locate
            - gotelnet/negotiation
            - gotelnet/term
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
            - gotelnet/cmd/gotelnet/internal/features/device/text$
            - gotelnet/cmd/gotelnet/internal/features/device/worker$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        device-worker:
          list-mode: lax
          files:
            - "**/cmd/gotelnet/internal/features/device/worker/*.go"
            - "!$test"
          allow:
            - gotelnet/cmd/gotelnet/internal/report$
            - gotelnet/cmd/gotelnet/internal/words$
            - gotelnet/cmd/gotelnet/internal/address$
            - gotelnet/cmd/gotelnet/internal/lineinput$
            - gotelnet/cmd/gotelnet/internal/privatefile$
          deny: [{pkg: gotelnet/, desc: see docs/architecture.md}]
        commands:
          list-mode: lax
          files: ["**/cmd/gotelnet/internal/commands/*.go", "!$test"]
          deny:
            - {pkg: gotelnet/cmd/gotelnet/internal/plan, desc: see docs/architecture.md}
            - {pkg: gotelnet/cmd/gotelnet/internal/app, desc: see docs/architecture.md}
            - {pkg: gotelnet/cmd/gotelnet/internal/dev, desc: see docs/architecture.md}
        plan:
          list-mode: lax
          files: ["**/cmd/gotelnet/internal/plan/*.go", "!$test"]
          deny:
            - {pkg: gotelnet/cmd/gotelnet/internal/app, desc: see docs/architecture.md}
            - {pkg: gotelnet/cmd/gotelnet/internal/dev, desc: see docs/architecture.md}
        app:
          list-mode: lax
          files: ["**/cmd/gotelnet/internal/app/*.go", "!$test"]
          deny:
            - {pkg: gotelnet/cmd/gotelnet/internal/dev, desc: see docs/architecture.md}
    misspell:
      ignore-rules: [privte, defualt] # slips that the tests make on purpose
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: error-return
        - name: indent-error-flow
        - name: var-naming
        - name: redefines-builtin-id
formatters:
  enable: [gofumpt, goimports]
  settings:
    gofumpt:
      module-path: gotelnet
    goimports:
      local-prefixes: [gotelnet/]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
