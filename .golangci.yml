version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard: # a package's path says what it may import; see docs/architecture.md
      rules:
        fhe:
          files: ["**/internal/fhe/**"]
          list-mode: lax
          allow: [example.org/velopir/internal/fhe]
          deny:
            - {pkg: example.org/velopir, desc: the cryptography imports nothing else of ours}
        gates:
          files: ["**/internal/gates/**", "!$test"]
          list-mode: lax
          allow: [example.org/velopir/internal/gates, example.org/velopir/internal/engine, example.org/velopir/internal/fhe, example.org/velopir/internal/numeral, example.org/velopir/accel$]
          deny: &not-for-engines
            - {pkg: example.org/velopir, desc: "an engine imports the engine contract and the cryptography, never another engine or what lies above it"}
        direct:
          files: ["**/internal/direct/**", "!$test"]
          list-mode: lax
          allow: [example.org/velopir/internal/direct, example.org/velopir/internal/engine, example.org/velopir/internal/fhe, example.org/velopir/internal/numeral, example.org/velopir/accel$]
          deny: *not-for-engines
        tiles:
          files: ["**/internal/tiles/**", "!$test"]
          list-mode: lax
          allow: [example.org/velopir/internal/tiles, example.org/velopir/internal/engine, example.org/velopir/internal/fhe, example.org/velopir/internal/numeral, example.org/velopir/accel$]
          deny: *not-for-engines
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          allow: [example.org/velopir/internal/engine, example.org/velopir/internal/fhe, example.org/velopir/internal/numeral, example.org/velopir/accel$]
          deny: *not-for-engines
        library:
          files: ["$all", "!$test", "!**/internal/harness/**", "!**/experiments/**", "!**/cmd/reproduce/**", "!**/datasets/*.go"]
          list-mode: lax
          deny:
            - {pkg: example.org/velopir/internal/harness, desc: nothing under the library imports the harness}
            - {pkg: example.org/velopir/experiments, desc: nothing under the library imports the harness}
            - {pkg: example.org/velopir/datasets$, desc: nothing under the library imports the harness}
    gocyclo:
      min-complexity: 20
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      exclude-functions: # messages to a terminal or a buffer
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    staticcheck:
      dot-import-whitelist: # avo's own style
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
  exclusions:
    rules:
      - path: _asm/
        text: dot-imports
      - linters: [revive]
        text: IdM should be IDM # the paper's name
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
