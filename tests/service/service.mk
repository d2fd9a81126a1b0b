# The daemon's checks that are too long for `make test`, or need more than it installs.

SERVICE_TESTS = HENSEL_PROGRAM=$(abspath $(BUILD)/hensel) $(BUILD)/test-service

.PHONY: check-kills check-soak check-threads check-metrics

check-kills: $(BUILD)/hensel $(BUILD)/test-service
	HENSEL_TEST_KILLS=200 CK_RUN_SUITE=durability $(SERVICE_TESTS)

check-soak: $(BUILD)/hensel $(BUILD)/test-service
	HENSEL_TEST_JOBS=100000 CK_RUN_SUITE=load $(SERVICE_TESTS)
	HENSEL_TEST_JOBS=100000 CK_RUN_SUITE=batches $(SERVICE_TESTS)

check-threads:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/thread SANITIZE=thread CFLAGS='-O1 -g' check-service

check-metrics: $(BUILD)/hensel $(BUILD)/test-service
	@deploy/install-packages metrics
	@$(RM) $(BUILD)/metrics.txt
	HENSEL_TEST_METRICS=$(BUILD)/metrics.txt CK_RUN_SUITE=metrics $(SERVICE_TESTS)
	promtool check metrics <$(BUILD)/metrics.txt
