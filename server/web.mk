# Builds the web page and the OpenAPI description into the program.

WEB_FILES := $(sort $(wildcard $(addprefix server/web/*.,html css js svg))) api/openapi.json

# The folder is a prerequisite so that removing a file counts as a change.
$(BUILD)/web-files.c: server/web/embed server/web $(WEB_FILES)
	@mkdir -p $(@D)
	@server/web/embed $(WEB_FILES) >$@.new && mv $@.new $@

$(BUILD)/web-files.o: $(BUILD)/web-files.c server/web/assets.h
	@$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c -o $@ $<

$(BUILD)/libcore.a: $(BUILD)/web-files.o
