// A plugin whose answers and faults are chosen with -D flags.
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifndef NAME
#define NAME "demo"
#endif
#ifndef VERSION
#define VERSION "1.0.0"
#endif
#ifndef API
#define API "3.0.0"
#endif
#ifndef ID
#define ID 77
#endif
#ifndef USER_FIELD
#define USER_FIELD "demo.user"
#endif
#ifndef SOURCE
#define SOURCE "demo"
#endif

const char *plugin_get_required_api_version(void) { return API; }
const char *plugin_get_version(void) { return VERSION; }
const char *plugin_get_name(void) { return NAME; }
const char *plugin_get_description(void) {
#ifdef SHOWS_SECRET
  return getenv("GITHUB_TOKEN") || getenv("FPUB_PASSWORD") ? "saw a secret" : "saw no secret";
#elif defined HOSTILE
  return "$(touch pwned) \x1b[31m\n::error::forged\n- name: evil | <b>x</b> \xe2\x80\xae";
#else
  return "Reads d\xc3\xa9mo events";
#endif
}
#ifndef NO_CONTACT
const char *plugin_get_contact(void) { return "https://example.com/demo"; }
#endif
unsigned plugin_get_id(void) { return ID; }
const char *plugin_get_event_source(void) { return SOURCE; }
void *plugin_init(const void *input, int *result) {
#ifdef PANICS
  abort();
#endif
#ifdef USES_TABLES
  // The fourth pointer of the input is Falco's tables.
  if (*((void ***)input)[3] == NULL) abort();
#endif
#ifdef NEEDS_CONFIG
  *result = **(const char **)input == 0;
  return "state";
#endif
  *result = 0;
  return "state";
}
#ifdef SCHEMA
const char *plugin_get_init_schema(int *type) {
  *type = 1;
  return SCHEMA;
}
#endif
void plugin_destroy(void) {}
const char *plugin_get_last_error(void) { return ""; }

#ifndef NO_SOURCING
void plugin_open(void) {}
void plugin_next_batch(void) {}
#ifndef NO_CLOSE
void plugin_close(void) {}
#endif
#endif

#ifndef NO_EXTRACTION
void plugin_extract_fields(void) {}
#endif
#ifndef NO_FIELDS
const char *plugin_get_fields(void) {
#ifdef FIELDS
  return FIELDS;
#endif
  return "[{\"name\":\"" USER_FIELD "\",\"type\":\"string\",\"desc\":\"a | b <i>*c*</i>\"},"
         "{\"name\":\"demo.tag\",\"type\":\"string\",\"desc\":\"Tags\",\"isList\":true,\"arg\":{\"isKey\":true}}]";
}
#endif

#ifdef NEW_GLIBC
#include <pthread.h>
int uses_glibc_2_34(pthread_t thread) { return pthread_join(thread, NULL); }
#endif

#ifdef UNRESOLVED
void absent_everywhere(void);
void calls_it(void) { absent_everywhere(); }
#endif

__attribute__((constructor)) static void on_load(void) {
#ifdef PRINTS
  for (int i = 0; i < 100000; i++) {
    puts("{\"name\":\"noise\"}");
    fputs("noise\n", stderr);
  }
  fflush(stdout);
#endif
#ifdef HANGS
  sleep(600);
#endif
#ifdef CRASHES
  *(volatile int *)0 = 0;
#endif
#ifdef STARVES
  fputs("runtime/cgo: pthread_create failed: Resource temporarily unavailable\n", stderr);
  abort();
#endif
#ifdef EXITS
  _exit(0);
#endif
}

#ifdef GO_REVISION
char go_build_info[] = "\xff Go buildinf:\nbuild\tvcs.revision=" GO_REVISION "\n";
#endif
