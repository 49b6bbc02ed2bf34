VERSION ?= 0.1.0
CFLAGS ?= -O2 -Wall -Wextra -Werror

libheartbeat.so: heartbeat.c plugin_abi.h
	$(CC) $(CFLAGS) -shared -fPIC -DVERSION='"$(VERSION)"' -o $@ heartbeat.c
