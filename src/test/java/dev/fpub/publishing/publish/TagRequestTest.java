package dev.fpub.publishing.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.version.Version;
import dev.fpub.support.Shell;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagRequestTest {
    @ParameterizedTest
    @CsvSource({
        "1.2.3,,false,false,1.2.3 1.2 1 latest",
        "1.2.3,main,false,false,main",
        "1.2.3,,true,false,1.2.3 1.2 1",
        "1.2.3,main latest,true,false,1.2.3 1.2 1 latest main",
        "1.2.3,v1.2.3,false,false,1.2.3 v1.2.3",
        "1.2.3-rc1,,false,true,1.2.3-rc1"
    })
    void namedTagsGiveFalcoctlsSet(String version, String named, boolean addsFloating, boolean force, String expected) {
        TagRequest request = new TagRequest(named == null ? List.of() : Shell.words(named), addsFloating, force);
        assertThat(request.tagsFor(Version.parse(version))).isEqualTo(Shell.words(expected));
    }
}
