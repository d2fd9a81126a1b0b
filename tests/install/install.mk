# `make test` tries an installation in a temporary folder. The other targets need root and a Debian
# mirror and take minutes, so CI leaves them out.

.PHONY: check-install check-debian check-debian-12 check-debian-13 check-container
check: check-install

check-install: $(BUILD)/hensel $(BUILD)/hensel.1 library
	@MAKE='$(MAKE)' CC='$(CC)' EXAMPLE_FLAGS='$(SANITIZER_FLAGS)' tests/install/installed

check-debian: check-debian-12 check-debian-13

check-debian-12 check-debian-13:
	@deploy/install-packages bootstrap
	@tests/install/clean-debian $(if $(filter %-12,$@),bookworm,trixie)

check-container:
	@deploy/install-packages bootstrap container
	@tests/install/container
