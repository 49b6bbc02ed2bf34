package dev.fpub.publishing.host;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LastWordsTest {
    @Test
    void aGoPanicIsPlacedAtThePluginsOwnFrame() {
        String printed = """
            starting
            panic: no key

            goroutine 17 [running, locked to thread]:
            runtime.gopanic({0x1})
            \t/go/src/runtime/panic.go:770 +0x132
            main.(*Plugin).Init(0x2)
            \t/src/demo/main.go:42 +0x25
            """;
        assertThat(LastWords.of(2, printed)).isEqualTo("the message 'panic: no key' at main.go:42");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        134 | thread 'x' panicked at src/lib.rs:7:5:~no key~note: run with  | the message 'panicked at src/lib.rs:7:5: no key'
        134 | terminate called after throwing 'E'~  what():  no key         | the message 'terminate called after throwing 'E' what(): no key'
        134 | java: a.c:3: init: Assertion key failed.                      | the message 'Assertion key failed'
        1   | #  SIGSEGV (0xb) at pc=0x1~# C  [libdemo.so+0x11]  plugin_init | SIGSEGV at [libdemo.so+0x11] plugin_init
        134 | ``                                                            | SIGABRT
        3   | starting~giving up~~                                          | exit code 3, after it printed 'giving up'
        """)
    void eachWayToDieIsPutInALine(int exitCode, String linesJoinedByTildes, String words) {
        assertThat(LastWords.of(exitCode, linesJoinedByTildes.replace('~', '\n')))
                .isEqualTo(words);
    }

    @Test
    void aLongMessageIsCut() {
        assertThat(LastWords.of(2, "panic: " + "x".repeat(10_000))).hasSizeLessThan(500);
    }
}
