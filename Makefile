# `make run` and `make build` need Go alone. Every other target fetches what it lacks.

LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= bin/golangci-lint-$(LINT_VERSION)
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)
# The commit of the last release.
RELEASE := 605f8b71e92b42ca695e2df8985159fb9fe0163a
NODE_MODULES := web/node_modules/.package-lock.json
# The oldest browsers that the page supports. templates/layout.templ names them too.
BROWSERS := safari15.4,ios15.4,chrome108,firefox121
PAGES := $(wildcard web/src/pages/*.ts)

.PHONY: run build generate modules browser numpy test test-go test-arm64 test-race test-web test-firefox test-webkit linter lint lint-go lint-web \
	apidiff format bench baseline bench-methods bench-page load nginx-test fuzz reference paper paper-doc dist slurm-test clean

run: build
	bin/nanopattern serve $(ARGS)

build:
	go build -o bin/ ./server/cmd/nanopattern

# The results are committed, so that running needs neither templ nor a bundler.
generate:
	go tool templ generate -log-level warn -path templates
	go tool templ generate -log-level warn -path server/cmd/nanopattern/internal/report
	rm -rf static/js static/css
	go tool esbuild $(PAGES) --bundle --minify --splitting --format=esm --target=$(BROWSERS) \
		--outdir=static/js --log-level=warning --log-override:unsupported-regexp=error
	go tool esbuild $(wildcard web/css/*.css) --minify --target=$(BROWSERS) --outdir=static/css --log-level=warning
	go run ./server/internal/tools/paramdoc docs/parameters.md

modules:
	go mod download

$(NODE_MODULES): web/package.json web/package-lock.json
	cd web && npm ci --no-audit --no-fund

browser: $(NODE_MODULES)
	.ci/install-chromium
	.ci/install-firefox

numpy:
	.ci/install-numpy

test: test-go test-race test-web test-firefox

test-go: modules numpy
	go test ./...

# The sampler with its plain Go kernels, and on a CPU that fuses multiplications and additions.
test-arm64: modules
	.ci/install-qemu
	GOARCH=arm64 CGO_ENABLED=0 go test -exec qemu-aarch64 -timeout 60m $(ARGS) ./sim ./sim/internal/... ./sim/potential ./sim/exact ./sim/snapshot

# The race detector slows the sampler many times over, so it watches the concurrent code only.
test-race: modules
	CGO_ENABLED=1 go test -race $$(go list ./server/... | grep -Ev '/(cli|nanopattern|figure|match|paper|paramdoc|report|results)$$')
	CGO_ENABLED=1 go test -race -run 'Concurrent|Parallel|Workers|Cancel' ./sim/study
	CGO_ENABLED=1 go test -race -run 'ThreadsShare|PanicOnAThread' ./sim

test-web: modules browser
	cd web && npm test

# The main journeys, in other engines than Chromium's.
test-firefox: modules browser
	cd web && npx playwright test --project=firefox

test-webkit: modules $(NODE_MODULES)
	.ci/install-webkit
	cd web && xvfb-run --auto-servernum --server-args="-screen 0 1400x900x24" npx playwright test --project=webkit

$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

linter: $(GOLANGCI_LINT)

lint: lint-go lint-web

lint-go: $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run

lint-web: $(NODE_MODULES)
	cd web && npm run --silent lint && npm run --silent types

$(APIDIFF):
	GOBIN="$(CURDIR)/bin" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

apidiff: $(APIDIFF)
	.ci/apidiff $(APIDIFF) $(RELEASE)

format: $(GOLANGCI_LINT) $(NODE_MODULES)
	$(GOLANGCI_LINT) fmt
	go tool templ fmt templates server/cmd/nanopattern/internal/report
	cd web && npm run --silent format

# The timings need an idle machine. `make bench ARGS="-only range"` measures one part of the table.
bench: build
	go run ./server/internal/tools/bench $(ARGS)

baseline: build
	go run ./server/internal/tools/bench -only baseline

bench-methods:
	go test ./sim -run '^$$' -bench . -benchtime 1x -timeout 30m

bench-page: browser
	cd web && npm run bench

load: build
	go run ./server/internal/tools/load

# Drives the app through a real nginx, configured as docs/server.md says. Needs nginx and openssl.
nginx-test: browser
	cd web && npx playwright test --project=nginx

fuzz:
	go test ./server/internal/wire -run '^$$' -fuzz FuzzDecode -fuzztime 1m
	go test ./server/internal/live -run '^$$' -fuzz FuzzCommand -fuzztime 1m

# Long runs against independently computed patterns and loops.
reference:
	go test -tags reference -run Reference -timeout 120m -v ./...

paper: build
	bin/nanopattern paper $(ARGS)

# Replaces all that follows the marker line in docs/paper.md. The timings need an idle machine.
paper-doc: build
	sed '/^<!-- make paper-doc/q' docs/paper.md > bin/paper.md
	echo >> bin/paper.md
	bin/nanopattern paper >> bin/paper.md
	mv bin/paper.md docs/paper.md

# `make dist PLATFORMS=linux/amd64` builds one archive.
dist:
	.ci/dist $(PLATFORMS)

slurm-test: build
	.ci/slurm-test bin/nanopattern

clean:
	rm -rf bin dist out web/test-results web/playwright-report
