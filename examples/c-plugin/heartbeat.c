// A Falco plugin that emits one event a second, so that a silent Falco can be told from a dead one.
#include <stdlib.h>
#include <time.h>

#include "plugin_abi.h"

// 999 is the id for development; `fpub register` offers a free one.
#define ID 999

enum field { FIELD_COUNT, FIELD_GAP };

struct __attribute__((packed)) beat {
  struct event_header header;
  uint64_t count;
  uint64_t gap_seconds;
};

struct state {
  uint64_t values[2];
};

struct stream {
  struct beat beat;
  struct event_header *batch[1];
  time_t last;
};

const char *plugin_get_required_api_version(void) { return "3.0.0"; }
const char *plugin_get_name(void) { return "heartbeat"; }
const char *plugin_get_version(void) { return VERSION; }
const char *plugin_get_description(void) { return "Emits one event a second"; }
const char *plugin_get_contact(void) { return "https://example.com/heartbeat"; }
uint32_t plugin_get_id(void) { return ID; }
const char *plugin_get_event_source(void) { return "heartbeat"; }

const char *plugin_get_fields(void) {
  return "[{\"type\":\"uint64\",\"name\":\"heartbeat.count\",\"desc\":\"Beats since Falco started\"},"
         "{\"type\":\"uint64\",\"name\":\"heartbeat.gap\",\"desc\":\"Seconds since the previous beat\"}]";
}

void *plugin_init(const void *input, enum result *result) {
  (void)input;
  struct state *state = calloc(1, sizeof *state);
  *result = state ? RESULT_SUCCESS : RESULT_FAILURE;
  return state;
}

void plugin_destroy(struct state *state) { free(state); }

const char *plugin_get_last_error(struct state *state) {
  (void)state;
  return "out of memory";
}

void *plugin_open(struct state *state, const char *parameters, enum result *result) {
  (void)state, (void)parameters;
  struct stream *stream = calloc(1, sizeof *stream);
  *result = stream ? RESULT_SUCCESS : RESULT_FAILURE;
  if (stream) {
    stream->last = time(NULL);
  }
  return stream;
}

void plugin_close(struct state *state, struct stream *stream) {
  (void)state;
  free(stream);
}

enum result plugin_next_batch(struct state *state, struct stream *stream, uint32_t *count,
                              struct event_header ***events) {
  (void)state;
  time_t now = time(NULL);
  if (stream->beat.count > 0 && now <= stream->last) {
    // Falco calls again at once, so the wait is here, and short enough for it to stay responsive.
    nanosleep(&(struct timespec){.tv_nsec = 30 * 1000 * 1000}, NULL);
    *count = 0;
    return RESULT_TIMEOUT;
  }
  stream->beat.header = (struct event_header){
      .nanoseconds = (uint64_t)now * 1000000000,
      .thread = UINT64_MAX,
      .size = sizeof(struct beat),
      .type = PLUGIN_EVENT,
      .parameter_count = 2,
      .parameter_sizes = {sizeof(uint32_t), sizeof(struct beat) - sizeof(struct event_header)},
      .plugin_id = ID,
  };
  stream->beat.count++;
  stream->beat.gap_seconds = now - stream->last;
  stream->last = now;
  stream->batch[0] = &stream->beat.header;
  *events = stream->batch;
  *count = 1;
  return RESULT_SUCCESS;
}

enum result plugin_extract_fields(struct state *state, const struct event_input *input,
                                  const struct extract_input *extract) {
  const struct beat *beat = (const struct beat *)input->event;
  state->values[FIELD_COUNT] = beat->count;
  state->values[FIELD_GAP] = beat->gap_seconds;
  for (uint32_t i = 0; i < extract->request_count; i++) {
    struct field_request *request = &extract->requests[i];
    request->values = &state->values[request->field_id == FIELD_GAP];
    request->value_count = 1;
  }
  return RESULT_SUCCESS;
}
