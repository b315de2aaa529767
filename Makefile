PREFIX   ?= /usr/local
FUZZTIME ?= 10s
FOLLOW   ?= 10m
SHIFT    ?= 24h
WATCH    ?= 30m
VERSION  ?= $(shell scripts/version.sh)

# Go is looked for as each command runs, because set-up may only just have installed it.
WITH_GO := scripts/with-go.sh
GO      := $(WITH_GO) go
LDFLAGS  = -X pdtdesk/app/internal/version.Version=$(VERSION)

LINTER_VERSION := v2.15.0
LINTER         := .tools/golangci-lint-$(LINTER_VERSION)/golangci-lint
NFPM_VERSION   := v2.48.0
NFPM           := .tools/nfpm-$(NFPM_VERSION)/nfpm

# Without cgo the SQLite driver still builds, and then fails at run time.
export CGO_ENABLED := 1

ifeq ($(shell uname -s)$(DISPLAY)$(WAYLAND_DISPLAY),Linux)
HEADLESS := yes
endif

# Not every shell expands the tilde of PREFIX=~/.local.
INSTALL_PREFIX = $(if $(filter ~/%,$(firstword $(PREFIX))),$(HOME)$(patsubst ~/%,/%,$(PREFIX)),$(PREFIX))

# The systems that this one can build packages for.
SYSTEMS := $(if $(filter Darwin,$(shell uname -s)),macos,$(if $(MSYSTEM),windows,linux windows))

.PHONY: build cli run test bench bench-log bench-mesh bench-network bench-power bench-voice bench-window fuzz lint install package clean help
.PHONY: setup-cli setup-window setup-test setup-bench setup-lint
.PHONY: bench-class bench-demo soak soak-window
# Two set-ups at once would contend for apt, and Go builds in parallel by itself.
.NOTPARALLEL:

build: setup-window cli ## Build bin/pdtdesk and bin/pdtctl (the default)
	$(GO) build -ldflags "$(LDFLAGS)" -o bin/ ./app/cmd/pdtdesk

cli: setup-cli ## Build bin/pdtctl alone, with no graphics or sound packages
	$(GO) build -ldflags "$(LDFLAGS)" -o bin/ ./app/cmd/pdtctl

run: $(if $(HEADLESS),cli,build) ## Open the window on the demo; with no display, decode it here
ifdef HEADLESS
	@echo "There is no display (DISPLAY and WAYLAND_DISPLAY are unset), so the demo is decoded in the terminal."
	bin/pdtctl decode demo
else
	bin/pdtdesk demo
endif

test: setup-test ## Run the tests
	$(GO) test -timeout 25m ./...

bench: setup-bench cli bench-class bench-demo bench-log bench-mesh bench-network bench-power bench-voice ## Measure a class, the demo, the log, the mesh, the network, power data, voice, and the receiver beside its baselines (Linux)
	$(CXX) -O2 -o bin/peers internal/radio/bench/testdata/peers.cpp -ldsdcc -lliquid
	$(GO) run ./internal/radio/bench/measure -pdtctl bin/pdtctl -peers bin/peers $(BENCHFLAGS)

bench-class: setup-cli ## Measure five minutes of 100 trainees in 10 calls at once
	$(GO) test ./app/internal/class -run '^$$' -bench . -benchtime 1x -timeout 0

bench-demo: setup-test ## Measure how soon the real window is ready, and the demo's memory (Linux)
	$(GO) test ./app/cmd/pdtdesk -run '^$$' -bench Demo -benchtime 1x

bench-mesh: setup-cli ## Measure how 32 nodes of the mesh form and heal, and how fast they run
	$(GO) test ./internal/sim/meshsim -run '^$$' -bench . -benchtime 1x

bench-network: setup-cli ## Measure an hour of 10 sites and 2,000 radios
	$(GO) test ./internal/sim -run '^$$' -bench . -benchtime 1x -timeout 0

bench-power: setup-cli ## Measure the power data receivers' block errors and speed
	$(GO) test ./internal/radio/powermodem -run '^$$' -bench . -cpu 1

bench-voice: setup-test ## Measure the delay from mouth to ear, through virtual sound devices (Linux)
	$(GO) test ./app/internal/console -run '^$$' -bench . -benchtime 7x

bench-log: setup-window ## Measure searching and scrolling a log of a million rows
	$(GO) test ./internal/storage -run '^$$' -bench Search -benchtime 21x
	$(GO) test ./app/internal/ui -run '^$$' -bench LogScrolling -benchtime 1x

bench-window: setup-test ## Measure the real window on a live 16-carrier stream for FOLLOW (10m; Linux)
	$(GO) test ./app/cmd/pdtdesk -run '^$$' -bench Follows -timeout 0 -follow $(FOLLOW)

soak: setup-cli ## Check that SHIFT (24h) of simulated traffic, from samples to the log, leaks nothing (Linux)
	$(GO) test ./app/internal/workstation -run '^$$' -bench Soak -benchtime 1x -timeout 0 -shift $(SHIFT)

soak-window: setup-test ## Check that the real window leaks nothing over WATCH (30m) of the demo (Linux)
	$(GO) test ./app/cmd/pdtdesk -run '^$$' -bench Soak -benchtime 1x -timeout 0 -shift $(WATCH)

fuzz: setup-window ## Run every fuzz target for FUZZTIME (10s)
	$(WITH_GO) scripts/fuzz.sh $(FUZZTIME)

lint: setup-lint $(LINTER) ## Lint the Go code, its tests and the scripts
	shellcheck -x scripts/*.sh packaging/*.sh packaging/*/*.sh .ci/run
	$(WITH_GO) $(LINTER) run ./...

.PHONY: uninstall package-linux package-windows package-macos check-packages setup-package-linux setup-package-windows setup-check-packages

install: build ## Install the programs, their desktop files and the manual in PREFIX (/usr/local), under DESTDIR if set
	$(WITH_GO) packaging/linux/install.sh bin "$(DESTDIR)" "$(INSTALL_PREFIX)"

uninstall: ## Remove them again; the user's data stays
	packaging/linux/uninstall.sh "$(DESTDIR)$(INSTALL_PREFIX)"

package: $(SYSTEMS:%=package-%) ## Write every package that this system can build to dist/, with checksums

package-linux: setup-package-linux $(NFPM) ## Write the .deb, the .rpm and the tarball
	$(WITH_GO) packaging/linux/package.sh "$(VERSION)" "$(CURDIR)/$(NFPM)"
	@packaging/checksums.sh "$(VERSION)"

package-windows: setup-package-windows ## Write the installer and the portable zip, with the libraries in DLLS if set
	$(WITH_GO) packaging/windows/package.sh "$(VERSION)" "$(DLLS)"
	@packaging/checksums.sh "$(VERSION)"

package-macos: ## Write the .dmg, on a Mac (untried)
	$(WITH_GO) packaging/macos/package.sh "$(VERSION)"
	@packaging/checksums.sh "$(VERSION)"

check-packages: setup-check-packages package ## Install, run and remove each package, the Windows one under Wine (Debian, as root)
	packaging/check/run.sh "$(VERSION)" $(CHECKS)

clean: ## Remove bin/, build/ and dist/; the tools in .tools/ stay
	rm -rf bin build dist

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-15s %s\n", $$1, $$2 }' Makefile

setup-cli setup-window setup-test setup-bench setup-lint setup-package-linux setup-package-windows setup-check-packages:
	@scripts/setup.sh $(@:setup-%=%)

$(LINTER):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

$(NFPM):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/goreleaser/nfpm/v2/cmd/nfpm@$(NFPM_VERSION)
