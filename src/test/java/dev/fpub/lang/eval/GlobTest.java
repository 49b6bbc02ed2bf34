package dev.fpub.lang.eval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected answers are those of glibc's fnmatch, which Falco calls. */
class GlobTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        /etc/*       | /etc/ssh/sshd_config | true
        /etc/*       | /etc                 | false
        *.sh         | .sh                  | true
        a*b*c        | aXbXbXc              | true
        a*b*c        | aXbXcX               | false
        ?            | ab                   | false
        a?c          | a/c                  | true
        [a-c]x       | bx                   | true
        [!a-c]x      | bx                   | false
        [^a-c]x      | dx                   | true
        []]          | ]                    | true
        [a-]         | -                    | true
        [c-a]        | b                    | false
        [[:digit:]]* | 7z                   | true
        [[:digit:]]* | z7                   | false
        [ab          | [ab                  | true
        \\*          | *                    | true
        \\*          | x                    | false
        a\\          | a\\                  | false
        bash         | BASH                 | false
        """)
    void matchesAsFnmatchDoes(String pattern, String text, boolean matches) {
        assertThat(new Glob(pattern, /* ignoresCase= */ false).test(text)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource({"Ba*, bASH, true", "[a-c], B, true", "[!a-c], B, false", "bash, dash, false"})
    void canIgnoreCase(String pattern, String text, boolean matches) {
        assertThat(new Glob(pattern, /* ignoresCase= */ true).test(text)).isEqualTo(matches);
    }

    @Test
    void aTextEndsAtItsFirstNul() {
        assertThat(new Glob("a", /* ignoresCase= */ false).test("a\0b")).isTrue();
    }
}
