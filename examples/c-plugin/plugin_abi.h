// The part of Falco's plugin ABI, version 3, that this plugin uses.
// A larger plugin should include plugin_api.h from falcosecurity/libs instead.
#pragma once

#include <stdint.h>

enum result { RESULT_SUCCESS = 0, RESULT_FAILURE = 1, RESULT_TIMEOUT = -1 };

enum { PLUGIN_EVENT = 322 };

// An event of type PLUGIN_EVENT has two parameters: the plugin's id and its data.
struct __attribute__((packed)) event_header {
  uint64_t nanoseconds;
  uint64_t thread;
  uint32_t size;
  uint16_t type;
  uint32_t parameter_count;
  uint32_t parameter_sizes[2];
  uint32_t plugin_id;
};

struct event_input {
  const struct event_header *event;
  uint64_t number;
  const char *source;
};

struct field_request {
  const void *values;
  uint64_t value_count;
  uint32_t field_id;
  const char *name;
  const char *key;
  uint64_t index;
  uint32_t has_argument;
  uint32_t type;
  uint32_t is_list;
};

struct extract_input {
  void *owner;
  const char *(*owner_error)(void *owner);
  uint32_t request_count;
  struct field_request *requests;
};
