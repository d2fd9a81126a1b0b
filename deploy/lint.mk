# `make lint` also runs shellcheck, on every file that starts as a shell script.

.PHONY: lint-shell
lint: lint-shell

lint-shell:
	@grep -rlIE --exclude-dir=node_modules '^#!(/usr/bin/env |/bin/)(ba)?sh' \
		.ci deploy docs server tests | xargs shellcheck --external-sources
