package waypost.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class NodeLogsTest {
    @Test
    void errorsAndStackTracesAreTroubleUnlessExpected() {
        assertThat(NodeLogs.firstError("12:00 INFO ready\n12:01 WARN slow\n", null))
                .isEmpty();
        assertThat(NodeLogs.firstError("12:00 ERROR broke\n", null)).isPresent();
        assertThat(NodeLogs.firstError("12:00 WARN odd\njava.lang.Oops\n\tat a.B.c(B.java:1)\n", null))
                .isPresent();
        assertThat(NodeLogs.firstError("12:00 ERROR database down\n", Pattern.compile("database")))
                .isEmpty();
    }
}
