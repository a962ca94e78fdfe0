package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import waypost.media.Authorization.Side;

class GrantsTest {
    private static final String USUAL = "v=0\r\nm=audio 4000 RTP/AVP 0\r\n";
    private static final String LONG = USUAL + "a=padding\r\n".repeat(1_000);

    /** With room for one long answer. */
    private final Grants grants = new Grants(LONG.length());

    private Grant answered(String answer) {
        Grant grant = new Grant("call", "a", Side.CALLER, "token", 0);
        grants.add(grant);
        grants.keepAnswer(grant, answer);
        return grant;
    }

    @Test
    void withNoRoomALongAnswerKeepsItsFirstWholeLines() {
        assertThat(answered(LONG).answer).isEqualTo(LONG);

        Grant cut = answered(LONG);

        assertThat(cut.answer).hasSizeBetween(2_000, 2_048).endsWith("\r\n");
        assertThat(cut.view().streams()).extracting(Authorization.Stream::port).containsExactly(4000);
        assertThat(answered(USUAL).answer).isEqualTo(USUAL);
    }

    @Test
    void theRoomComesBackWhenAnAnswerIsReplacedOrItsRevokedGrantIsForgotten() {
        grants.keepAnswer(answered(LONG), USUAL);
        Grant second = answered(LONG);
        assertThat(second.answer).isEqualTo(LONG);

        grants.retire(second);
        for (int i = 0; i < 2_000; i++) {
            grants.retire(answered(USUAL));
        }
        assertThat(answered(LONG).answer).isEqualTo(LONG);
    }
}
