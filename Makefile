# `make help` lists the targets. Sources are found by wildcard, so a new file needs no line here.
CFLAGS ?= -O2
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= 2
MPICC ?= mpicc
FUZZ_SECONDS ?= 600
FUZZ_FLAGS ?= -max_total_time=$(FUZZ_SECONDS) -timeout=60

WARNINGS = -Wall -Wextra
STRICT = -std=c99 $(WARNINGS) -Wpedantic -Wconversion -Wshadow
VERSION := $(shell awk -F'"' '/define AXISCM_VERSION / { print $$2 }' axiscm_impl/api/core.h)

# The folders of axiscm_impl/. Each includes only those before it.
LAYERS := $(shell cat axiscm_impl/layers)
API = $(wildcard $(patsubst %,axiscm_impl/api/%.h,core problem field drawing writers sparse modes))
PARTS = $(foreach layer,$(LAYERS),$(sort $(wildcard axiscm_impl/$(layer)/*.c)))
TOOL = $(wildcard examples/tool/*.c examples/tool/*/*.c)
PLOT = $(wildcard examples/plot/*.c)
SUPPORT = $(filter-out %/main.c %/library.c,$(TOOL)) $(PLOT) $(wildcard tests/support/*.c)
EXAMPLES = $(patsubst examples/%.c,$(BUILD)/%,$(filter-out %_mpi.c,$(wildcard examples/*.c)))
TESTS = $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/*/test_*.c)))
TOOL_TESTS = $(wildcard tests/tool/tool.sh tests/tool/test_*.sh)
FUZZERS = $(patsubst tests/fuzz/%.c,fuzz-%,$(wildcard tests/fuzz/*.c))
SOURCES = $(shell find axiscm_impl examples tests \( -name '*.[ch]' -o -name '*.inc' \) \
    ! -path 'tests/released/*')

objects = $(1:%.c=$(BUILD)/objects/%.o)
ARCHIVES = $(BUILD)/support.a $(BUILD)/parts.a

# $(call say,WORDS) before a command prints the words in its place. V=1 prints the command itself,
# and make -s neither.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
say = $(if $(filter 1,$(V))$(SILENT),,@echo '$(1)';)
COMPILE = $(call say,CC $<) $(CC) $(CPPFLAGS) $(CFLAGS) -I. -MMD -MP -c $< -o $@
LINK = $(call say,LD $@) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lm -pthread -o $@

.PHONY: all run notice examples test fuzz fuzzers $(FUZZERS) bench accuracy install uninstall dist \
        format lint clean help always
.SECONDARY:
.DELETE_ON_ERROR:
.SUFFIXES:

all: axiscm.h $(BUILD)/axiscm ## the header and the command-line solver, build/axiscm

run: notice $(BUILD)/axiscm ## solve the top hat and draw it in build/tophat.png
	$(BUILD)/axiscm examples/tophat.problem --plot $(BUILD)/tophat.png

notice:
	@test -f $(BUILD)/axiscm || \
	    echo 'The first build compiles the whole library, and takes about a minute.'

examples: $(EXAMPLES) ## build/NAME from each examples/NAME.c; ask for build/pic_mpi by name

# The words of $(1) that contain a word of ONLY, or all of them if it is empty.
chosen = $(if $(ONLY),$(foreach path,$(1),$(if $(strip $(foreach word,$(ONLY), \
    $(findstring $(word),$(path:$(BUILD)/%=%)))),$(path))),$(1))

test: ## the tests, JOBS at a time; ONLY='mesh/ edges' for those with such a word in their path
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) KEEP_HEADER=1 \
	    axiscm.h $(if $(strip $(call chosen,$(TOOL_TESTS))),$(BUILD)/tests/axiscm) $(call chosen,$(TESTS))
	@CC='$(CC)' JOBS=$(JOBS) sh tests/run.sh \
	    $(patsubst %,'sh % $(BUILD)/readme',$(call chosen,tests/header/readme.sh)) \
	    $(call chosen,$(TESTS)) \
	    $(patsubst %,'sh % $(BUILD)/tests/axiscm',$(call chosen,$(TOOL_TESTS))) \
	    $(patsubst %,'sh % $(BUILD)/joined.h',$(call chosen,tests/header/fresh.sh))

fuzz: $(FUZZERS) ## each of tests/fuzz/ for FUZZ_SECONDS, with clang; fuzz-NAME for one

$(FUZZERS): fuzz-%: fuzzers
	mkdir -p $(BUILD)/fuzz/corpus/$*
	$(if $(filter problem_file,$*),cp tests/cases/*.problem examples/*.problem $(BUILD)/fuzz/corpus/$*)
	$(if $(filter femm,$*),cp tests/tool/femm/* $(BUILD)/fuzz/corpus/$*)
	cd $(BUILD)/fuzz && tests/fuzz/$* $(FUZZ_FLAGS) corpus/$*

fuzzers:
	$(MAKE) CC=clang CPPFLAGS=-DAXM_POISON BUILD=$(BUILD)/fuzz $(FUZZERS:fuzz-%=$(BUILD)/fuzz/tests/fuzz/%) \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all' \
	    KERNEL_CFLAGS=-fno-sanitize=all LDFLAGS=-fsanitize=fuzzer

bench: all ## time axiscm against other solvers
	python3 tests/bench/run.py

accuracy: all ## measure the true error of every reference case at every tolerance
	python3 tests/bench/accuracy.py
	python3 tests/bench/accuracy.py --method potential --picture $(BUILD)/accuracy.svg
	$(MAKE) $(BUILD)/bench/sweep && $(BUILD)/bench/sweep

install: all ## the header, the tool, pkg-config and CMake files, under DESTDIR and PREFIX
	sh axiscm_impl/package/install.sh '$(DESTDIR)' '$(PREFIX)' $(VERSION) $(BUILD)/axiscm

uninstall: ## remove them again
	sh axiscm_impl/package/install.sh '$(DESTDIR)' '$(PREFIX)' --remove

dist: axiscm.h ## build/axiscm-VERSION.tar.gz
	sh axiscm_impl/package/dist.sh $(BUILD) axiscm-$(VERSION)

format: ## lay out the C sources with clang-format
	clang-format -i $(SOURCES)

lint: axiscm.h ## clang-format, clang-tidy, ruff, mypy and shellcheck
	bash .ci/run format tidy scripts

clean: ## remove build/
	rm -rf $(BUILD)

help: ## this list
	@awk -F':.*## ' '/^[a-z]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile
	@echo 'Add V=1 to see the commands of a build in full.'

# ---- The header follows its parts by content, since a clone's timestamps mean nothing.
# `make test` leaves it as it is, so that a stale one is found.

$(BUILD)/joined.h: always
	@mkdir -p $(@D)
	@awk -f axiscm_impl/join.awk axiscm_impl/banner.h $(API) $(PARTS) > $@

axiscm.h: $(BUILD)/joined.h
	@$(if $(KEEP_HEADER),test -f $@,cmp -s $< $@) || cp $< $@

# ---- Programs. The tool and the examples use the header; tests use the parts, to reach inside.

$(BUILD)/objects/axiscm_impl/%.o: axiscm_impl/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(STRICT)

# Instrumentation can slow the dense kernels thirtyfold, so they can be given flags of their own.
$(BUILD)/objects/axiscm_impl/base/dense.o: STRICT += $(KERNEL_CFLAGS)

$(BUILD)/objects/%.o: %.c | axiscm.h
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS)

$(BUILD)/parts.a: $(call objects,$(PARTS))
$(BUILD)/support.a: $(call objects,$(SUPPORT))
$(ARCHIVES):
	@mkdir -p $(@D) && rm -f $@
	$(call say,AR $@) $(AR) rcs $@ $^

$(BUILD)/axiscm: $(call objects,$(TOOL) $(PLOT))
	@mkdir -p $(@D)
	$(LINK)

$(EXAMPLES): $(BUILD)/%: $(call objects,examples/%.c $(PLOT))
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/pic_mpi: examples/pic_mpi.c $(call objects,$(PLOT)) axiscm.h $(wildcard examples/*.h)
	$(call say,CC $<) $(MPICC) $(CPPFLAGS) $(CFLAGS) $(WARNINGS) -I. $(filter-out %.h,$^) \
	    $(LDLIBS) -lm -o $@

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(ARCHIVES)
	@mkdir -p $(@D)
	$(LINK)

# The tool from the parts, so that a build of the tests compiles the library only once.
$(BUILD)/tests/axiscm: $(call objects,examples/tool/main.c) $(ARCHIVES)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/bench/%: $(BUILD)/objects/tests/bench/%.o $(ARCHIVES)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/objects/tests/bench/cholmod.o: CPPFLAGS += -isystem /usr/include/suitesparse
$(BUILD)/bench/cholmod: LDLIBS += -lcholmod -lopenblas

-include $(wildcard $(BUILD)/objects/*/*.d $(BUILD)/objects/*/*/*.d $(BUILD)/objects/*/*/*/*.d)
