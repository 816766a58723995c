PROFILE ?= quick
SHARDS ?= 4
GO ?= go

COMMIT := $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
RELEASE ?= $(shell git describe --tags --exact-match 2>/dev/null)
VERSION := example.org/velopir/internal/version
LDFLAGS := -X $(VERSION).commit=$(COMMIT) -X $(VERSION).release=$(RELEASE)

.PHONY: reproduce reproduce-slurm build test bench lint dist toolchain

reproduce: build
	bin/reproduce run --profile $(PROFILE) $(ARGS)

reproduce-slurm: build
	PROFILE=$(PROFILE) SHARDS=$(SHARDS) REPRODUCE="$(CURDIR)/bin/reproduce" scripts/slurm/submit.sh $(ARGS)

build: toolchain
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags '$(LDFLAGS)' -o bin/ ./cmd/...

test: toolchain
	$(GO) test ./...

# One package at a time, so that no benchmark disturbs another.
bench: toolchain
	$(GO) test -p 1 -run '^$$' -bench '$(or $(BENCH),.)' -timeout 1h ./...

lint: toolchain
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) vet -C internal/fhe/kernel/_asm ./...
	golangci-lint run ./...
	cd internal/fhe/kernel/_asm && golangci-lint run ./...

dist: toolchain
	GO=$(GO) LDFLAGS='$(LDFLAGS)' scripts/dist.sh $(or $(RELEASE),$(COMMIT),devel)

# From Go 1.21 on, go fetches the version that go.mod names by itself.
toolchain:
	@command -v $(GO) >/dev/null || { echo "Go is not installed; get it from https://go.dev/dl/"; exit 1; }
