# `make bench` times Hensel, and `make bench-peers` times other systems beside it. Both check every
# answer and print Markdown tables. ONLY="name ..." picks sections.

.PHONY: bench bench-peers
bench: $(BUILD)/bench
	@$< $(ONLY)

bench-peers: $(BUILD)/bench
	@$< --peers $(ONLY)

$(BUILD)/bench: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/bench/*.c)) $(BUILD)/libcore.a
	@$(LINK) $(LIBS)
