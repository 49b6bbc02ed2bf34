package dev.fpub.lang.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Operator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OperatorsTest {
    @ParameterizedTest
    @EnumSource(names = {"CONTAINS", "ICONTAINS", "STARTSWITH", "ENDSWITH", "EQUALS"})
    void aTextEndsAtItsFirstNul(Operator operator) {
        assertThat(Operators.of(operator, Optional.empty(), FieldType.CHARBUF, List.of(Value.Text.of("sh"))))
                .accepts(Value.Text.of("sh\0ls"))
                .rejects(Value.Text.of("ls\0sh"));
    }
}
