# `make install` and `make uninstall`, under DESTDIR and PREFIX; `make deb`.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man

# The number changes only if a program built against an earlier hensel.h would break.
SONAME := libhensel.so.0
LIBRARY := libhensel.so.$(VERSION)

FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@PREFIX@|$(PREFIX)|' \
	-e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|'
# The loader finds a library in /usr/local/lib only through its cache.
REFRESH_LOADER = $(if $(DESTDIR),,if [ "$$(id -u)" = 0 ]; then PATH="$$PATH:/sbin" ldconfig; fi)

.PHONY: library install uninstall deb
library: $(BUILD)/$(LIBRARY)

# It is never unloaded, since threads that have used it run its code when they end.
$(BUILD)/$(LIBRARY): $(call objects,api) $(ENGINE_OBJECTS)
	@echo "link $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined,--as-needed,-z,nodelete $(LIBS)

$(BUILD)/hensel.1: $(BUILD)/hensel $(wildcard deploy/manual/*)
	@deploy/manual/write $< >$@.part && mv $@.part $@

install: $(BUILD)/hensel $(BUILD)/hensel.1 $(BUILD)/$(LIBRARY)
	install -D -m 755 $(BUILD)/hensel '$(DESTDIR)$(BINDIR)/hensel'
	install -D -m 644 api/library/hensel.h '$(DESTDIR)$(INCLUDEDIR)/hensel.h'
	install -D -m 644 $(BUILD)/$(LIBRARY) '$(DESTDIR)$(LIBDIR)/$(LIBRARY)'
	ln -sf $(LIBRARY) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libhensel.so'
	$(FILL_IN) deploy/hensel.pc.in \
		| install -D -m 644 /dev/stdin '$(DESTDIR)$(LIBDIR)/pkgconfig/hensel.pc'
	install -D -m 644 $(BUILD)/hensel.1 '$(DESTDIR)$(MANDIR)/man1/hensel.1'
	@$(REFRESH_LOADER)

uninstall:
	$(RM) '$(DESTDIR)$(BINDIR)/hensel' '$(DESTDIR)$(INCLUDEDIR)/hensel.h' \
		$(foreach file,$(LIBRARY) $(SONAME) libhensel.so pkgconfig/hensel.pc,'$(DESTDIR)$(LIBDIR)/$(file)') \
		'$(DESTDIR)$(MANDIR)/man1/hensel.1'
	@$(REFRESH_LOADER)

deb:
	@deploy/install-packages build deb
	@$(MAKE) --no-print-directory -j$(JOBS) all library
	@MAKE='$(MAKE)' deploy/debian/build-package $(VERSION) $(BUILD)

# These include the header as an installed program would.
$(foreach folder,docs tests/install,$(BUILD)/$(folder)/%.o $(BUILD)/tidy/$(folder)/%.ok): \
	ALL_CPPFLAGS += -Iapi/library
