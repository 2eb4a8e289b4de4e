# Builds and installs the C library on Linux:  make -C crates/lccp-c install PREFIX=/usr/local
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PROFILE ?= release
CARGO ?= cargo

built := $(or $(CARGO_TARGET_DIR),../../target)/$(PROFILE:dev=debug)
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)
lib := $(DESTDIR)$(LIBDIR)

.PHONY: all install install-built

all:
	$(CARGO) build --locked --profile $(PROFILE) -p lccp-c

install: all
	$(MAKE) install-built

# This needs no cargo, and so suits sudo.
install-built:
	install -d "$(DESTDIR)$(PREFIX)/include" "$(lib)/pkgconfig"
	install -m 644 include/lccp.h include/lccp.hpp "$(DESTDIR)$(PREFIX)/include"
	install -m 644 "$(built)/liblccp_c.a" "$(lib)/liblccp.a"
	install -m 755 "$(built)/liblccp_c.so" "$(lib)/liblccp.so.1"
	ln -sf liblccp.so.1 "$(lib)/liblccp.so"
	printf '%s\n' "prefix=$(PREFIX)" "libdir=$(LIBDIR)" "version=$(version)" | \
		cat - lccp.pc.in >"$(lib)/pkgconfig/lccp.pc"
