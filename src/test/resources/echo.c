// A plugin that can be run. Words in its configuration, its parameters and its payloads choose what it does wrong.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../../examples/c-plugin/plugin_abi.h"

enum { RESULT_EOF = 2, LONGEST = 256 };
enum field { TEXT, LENGTH, WORDS, WORD, IS_EMPTY, ADDRESS, CONFIG, SECRET, NEVER };

struct tables {
  void *list;
  void *(*get)(void *owner, const char *name, int key_type);
};

struct init_input {
  const char *config;
  void *owner;
  void *owner_error;
  struct tables *tables;
  void (*log)(void *owner, const char *component, const char *message, int severity);
};

struct __attribute__((packed)) event {
  struct event_header header;
  char payload[LONGEST];
};

static struct {
  char config[LONGEST], parameters[LONGEST], text[LONGEST];
  const char *error, *strings[LONGEST];
  uint64_t number;
  uint32_t flag, starts, has_seen_sudo;
  struct { uint32_t length; const void *bytes; } address;
  FILE *file, *lock;
  struct event event;
  struct event_header *batch;
} state;

static int says(const char *text, const char *word) { return strstr(text, word) != NULL; }

// Leaves a process behind that is not this one's child, and writes its id to the file "stray".
static void spawn(int leaves_session) {
  pid_t child = fork();
  if (child == 0) {
    if (leaves_session) setsid();
    _exit(system("sleep 600 >/dev/null 2>&1 & echo $! > stray"));
  }
  waitpid(child, NULL, 0);
}

static void misbehave(const char *text) {
  if (says(text, "spawn")) spawn(says(text, "daemon"));
  if (says(text, "crash")) *(volatile int *)0 = 0;
  if (says(text, "hang")) sleep(600);
  if (says(text, "exit")) _exit(0);
  for (int i = 0; says(text, "noise") && i < 50000; i++) {
    puts("noise");
    fputs("noise\n", stderr);
  }
}

static enum result fail(const char *error) {
  state.error = error;
  return RESULT_FAILURE;
}

const char *plugin_get_required_api_version(void) { return "3.0.0"; }
const char *plugin_get_name(void) { return "echo"; }
const char *plugin_get_version(void) { return "1.0.0"; }
const char *plugin_get_description(void) { return "Tells what it was given"; }
const char *plugin_get_contact(void) { return "https://example.com/echo"; }
const char *plugin_get_last_error(void *unused) { return state.error; }

#ifdef TELLS_PROCESS
__attribute__((constructor)) static void tell_process(void) { fprintf(stderr, "loaded in process %d\n", getpid()); }
#endif

#ifdef SCHEMA
const char *plugin_get_init_schema(int *type) {
  *type = 1;
  return SCHEMA;
}
#endif
#ifdef READS
const char *plugin_get_extract_event_sources(void) { return READS; }
#endif
#ifdef EVENT_SCHEMA
const char *plugin_get_required_event_schema_version(void *unused) { return EVENT_SCHEMA; }
#endif

const char *plugin_get_fields(void) {
  return "[{\"name\":\"echo.text\",\"type\":\"string\",\"desc\":\"d\"},"
         "{\"name\":\"echo.length\",\"type\":\"uint64\",\"desc\":\"d\"},"
         "{\"name\":\"echo.words\",\"type\":\"string\",\"desc\":\"d\",\"isList\":true},"
         "{\"name\":\"echo.word\",\"type\":\"string\",\"desc\":\"d\",\"arg\":{\"isIndex\":true,\"isRequired\":true}},"
         "{\"name\":\"echo.is_empty\",\"type\":\"bool\",\"desc\":\"d\"},"
         "{\"name\":\"echo.address\",\"type\":\"ipaddr\",\"desc\":\"d\"},"
         "{\"name\":\"echo.config\",\"type\":\"string\",\"desc\":\"d\"},"
         "{\"name\":\"echo.secret\",\"type\":\"string\",\"desc\":\"d\"},"
         "{\"name\":\"echo.never\",\"type\":\"string\",\"desc\":\"d\"}]";
}

void *plugin_init(const struct init_input *input, enum result *result) {
  snprintf(state.config, LONGEST, "%s", input->config);
  input->log(input->owner, NULL, "starting", 6);
  misbehave(state.config);
  if (says(state.config, "once") && state.starts++ > 0) {
    *result = fail("already started");
    return &state;
  }
  int lacks_table = says(state.config, "threads") && !input->tables->get(input->owner, "threads", 4);
  *result = lacks_table || says(state.config, "fail") ? fail("no such tenant") : RESULT_SUCCESS;
  return &state;
}

void plugin_destroy(void *unused) {
  if (says(state.config, "abort at the end")) abort();
}

enum result plugin_extract_fields(void *unused, const struct event_input *input, const struct extract_input *extract) {
  const struct event *event = (const struct event *)input->event;
  struct field_request *request = extract->requests;
  uint32_t length = event->header.parameter_sizes[1];
  snprintf(state.text, LONGEST, "%.*s", (int)length, event->payload);
  if (says(state.text, "garbled")) return fail("not a line that echo knows");
  if (says(state.text, "untouched")) return RESULT_SUCCESS;
  if (says(state.text, "unknown")) {
    request->value_count = 0;
    return RESULT_SUCCESS;
  }
  request->values = state.strings;
  request->value_count = 1;
  switch (request->field_id) {
    case TEXT:
      state.strings[0] = says(state.text, "null") ? NULL : state.text;
      break;
    case LENGTH:
      misbehave(state.text);
      state.number = length;
      request->values = &state.number;
      break;
    case WORDS:
    case WORD:
      request->value_count = 0;
      for (char *word = strtok(state.text, " "); word; word = strtok(NULL, " ")) {
        state.strings[request->value_count++] = word;
      }
      if (request->field_id == WORD) {
        request->values = state.strings + request->index;
        request->value_count = request->index < request->value_count;
      }
      break;
    case IS_EMPTY:
      state.flag = length == 0;
      request->values = &state.flag;
      break;
    case ADDRESS:
      state.address.length = 4;
      state.address.bytes = "\xc0\x00\x02\x07";
      request->values = &state.address;
      break;
    case CONFIG:
      state.strings[0] = state.config;
      break;
    case SECRET:
      state.strings[0] = getenv("GITHUB_TOKEN") ? "seen" : "unseen";
      break;
    case NEVER:
      request->value_count = 0;
  }
  return RESULT_SUCCESS;
}

#if !defined READS || defined WITH_SOURCE
uint32_t plugin_get_id(void) { return 77; }
const char *plugin_get_event_source(void) { return "echo"; }

// The parameters are a file, and then words for what happens at its end: "repeat", "wait", "fail" or "hang".
// With "tail", it starts at the end and waits. With "remember", each line after a "sudo" becomes "login root".
// With "lock", no other process can open the source for as long as this one lives.
void *plugin_open(void *unused, const char *parameters, enum result *result) {
  snprintf(state.parameters, LONGEST, "%s", parameters);
  if (says(parameters, " lock")) {
    if (!state.lock) state.lock = fopen("lock", "w");
    if (flock(fileno(state.lock), LOCK_EX | LOCK_NB) != 0) {
      *result = fail("another process has the lock");
      return NULL;
    }
  }
  state.file = fopen(strtok(strcpy(state.text, state.parameters), " "), "r");
  state.has_seen_sudo = 0;
  if (state.file && says(state.parameters, " tail")) fseek(state.file, 0, SEEK_END);
  *result = state.file ? RESULT_SUCCESS : fail("cannot open the file");
  return &state;
}

void plugin_close(void *unused, void *handle) { fclose(state.file); }

enum result plugin_next_batch(void *unused, void *handle, uint32_t *count, struct event_header ***events) {
  *count = fgets(state.event.payload, LONGEST, state.file) != NULL;
  if (*count == 0) {
    misbehave(state.parameters);
    if (says(state.parameters, "repeat")) rewind(state.file);
    clearerr(state.file);
    if (says(state.parameters, "repeat") || says(state.parameters, "wait") || says(state.parameters, " tail")) {
      return RESULT_TIMEOUT;
    }
    return says(state.parameters, "fail") ? fail("the connection broke") : (enum result)RESULT_EOF;
  }
  if (says(state.event.payload, "damaged")) {
    if (says(state.event.payload, "loudly")) fputs("cannot parse a line\n", stderr);
    *count = 0;
    return RESULT_TIMEOUT;
  }
  if (state.has_seen_sudo) strcpy(state.event.payload, "login root");
  state.has_seen_sudo |= says(state.parameters, "remember") && says(state.event.payload, "sudo");
  uint32_t length = strcspn(state.event.payload, "\n");
  state.event.header = (struct event_header){
      .nanoseconds = UINT64_MAX,
      .size = sizeof(struct event_header) + length,
      .type = PLUGIN_EVENT,
      .parameter_count = 2,
      .parameter_sizes = {sizeof(uint32_t), length},
      .plugin_id = says(state.event.payload, "foreign") ? 5 : 0,
  };
  state.batch = &state.event.header;
  *events = &state.batch;
  return RESULT_SUCCESS;
}
#endif
