# `make fuzz` runs each fuzzer for FUZZ_SECONDS, and `make fuzz-ring` runs one. Inputs that fail
# are saved in build/fuzz, and build/fuzz/fuzzer-NAME FILE runs one again. The timeout is for
# hangs: a valid job can take a minute under the sanitizers.

FUZZERS := polynomial ring job
FUZZ_SECONDS ?= 600
FUZZ_BUILD := $(BUILD)/fuzz

.PHONY: fuzz $(FUZZERS:%=fuzz-%)
fuzz: $(FUZZERS:%=fuzz-%)

$(FUZZERS:%=fuzz-%): fuzz-%:
	@deploy/install-packages build fuzz
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='-O1 -g1' \
		SANITIZE=fuzzer-no-link,address,undefined $(FUZZ_BUILD)/fuzzer-$*
	@tests/fuzz/seed $* $(FUZZ_BUILD)/corpus-$*
	$(FUZZ_BUILD)/fuzzer-$* -max_total_time=$(FUZZ_SECONDS) -max_len=300 -timeout=300 \
		-dict=tests/fuzz/words.dict -artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/corpus-$*

$(FUZZERS:%=$(BUILD)/fuzzer-%): $(BUILD)/fuzzer-%: $(BUILD)/tests/fuzz/%.o \
		$(BUILD)/tests/fuzz/fuzz.o $(call objects,engine api)
	@$(LINK) -fsanitize=fuzzer $(LIBS)
