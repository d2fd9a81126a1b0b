# `make run` installs what is missing, builds, and serves. HENSEL_ variables set the daemon up.

.PHONY: run
run:
	@deploy/install-packages build
	@$(MAKE) --no-print-directory -j$(shell nproc) $(BUILD)/hensel
	@exec server/run-with-example $(BUILD)/hensel
