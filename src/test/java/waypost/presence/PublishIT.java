package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.anotherDeviceOf;
import static waypost.presence.PresenceAlone.user;
import static waypost.presence.PresenceAlone.watcherOf;

import org.junit.jupiter.api.Test;
import waypost.sip.SipRequest;
import waypost.testkit.Nodes;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

class PublishIT {
    private final Client alice = user("alice");

    @Test
    void eachPublishSpendsItsETag() {
        Watching watcher = watcherOf(alice);
        alice.publishes("open", "first");
        assertThat(watcher.sees()).contains("first");

        SipRequest refresh = alice.publish();
        SipRequest stale = alice.publish();
        assertThat(alice.publishes(refresh).header("SIP-ETag")).isNotEqualTo(refresh.header("SIP-If-Match"));
        alice.gets(412, stale);

        alice.publishes("open", "second");
        assertThat(watcher.sees())
                .as("a refresh tells the watcher nothing")
                .contains("second")
                .doesNotContain("first");

        assertThat(alice.publishes(alice.publish().with("Expires", "0")).header("Expires"))
                .isEqualTo("0");
        assertThat(watcher.sees()).contains("<basic>closed</basic>").doesNotContain("second");
        alice.gets(412, alice.publish());
    }

    @Test
    void aPublicationExpires() {
        Watching watcher = watcherOf(alice);
        alice.publishes(alice.publish(Samples.pidf("open", "brief")).with("Expires", "2"));

        assertThat(watcher.sees()).contains("brief");
        assertThat(watcher.sees()).contains("<basic>closed</basic>");
        alice.gets(412, alice.publish());
    }

    @Test
    void devicesMergeIntoOneDocumentThatKeepsExtensionsAndText() {
        alice.publishes("unknown", "desk");
        Watching watcher = watcherOf(alice);
        anotherDeviceOf(alice).publishes("open", "&lt;/note&gt; &amp; mobile");

        String body = watcher.sees();

        XmlElement presence = XmlParser.STANDARD.parse(body);
        assertThat(presence.attribute("entity")).isEqualTo(alice.uri());
        assertThat(presence.children())
                .extracting(part -> part.attribute("id"))
                .containsExactly("t-2", "t", "p-2", "p");
        assertThat(presence.children("tuple"))
                .extracting(tuple -> tuple.child("note").text())
                .containsExactly("</note> & mobile", "desk");
        assertThat(body).contains("<rpid:busy/>", "<x:mine xmlns:x=\"urn:x\"/>").doesNotContain("unknown");
    }

    @Test
    void aBadPublishIsRefusedWithItsCause() {
        String good = Samples.pidf("open", "");

        assertThat(alice.gets(423, alice.publish(good).with("Expires", "1")).header("Min-Expires"))
                .isEqualTo("2");
        assertThat(alice.gets(489, alice.publish(good).with("Event", "dialog")).header("Allow-Events"))
                .isEqualTo("presence");
        assertThat(alice.gets(415, alice.publish(good).with("Content-Type", "text/plain"))
                        .header("Accept"))
                .isEqualTo("application/pidf+xml");
        assertThat(alice.gets(400, alice.publish()).header("Warning")).contains("needs a body");
        assertThat(alice.gets(400, alice.publish("<presence>\n<a>")).header("Warning"))
                .contains("line 2");
        assertThat(alice.gets(400, alice.publish("<!DOCTYPE presence []>" + good))
                        .header("Warning"))
                .contains("DOCTYPE");
        assertThat(alice.gets(400, alice.publish("<other/>")).header("Warning")).contains("expected <presence>");
        alice.gets(420, alice.publish(good).with("Require", "magic"));
        assertThat(alice.publishes(alice.publish(good).with("Expires", "600000"))
                        .header("Expires"))
                .isEqualTo("7200");
    }

    @Test
    void sizeDepthAndNumberAreLimited() {
        alice.gets(413, alice.publish(Samples.pidf("open", "x".repeat(33_000))));
        alice.gets(413, alice.publish(Samples.pidf("open", "<a>".repeat(30) + "</a>".repeat(30))));
        for (int i = 1; i < PresenceAlone.MOST_PUBLICATIONS; i++) {
            anotherDeviceOf(alice).publishes("open", "x".repeat(20_000));
        }
        alice.gets(413, alice.publish(Samples.pidf("open", "x".repeat(20_000))));
        alice.publishes("open", "the last that fits");

        Client extra = anotherDeviceOf(alice);
        assertThat(extra.gets(403, extra.publish(Samples.pidf("open", ""))).header("Warning"))
                .contains("Too many publications");
        alice.publishes("closed", "a change is no new publication");
    }

    @Test
    void onlyAListedPeerCanSayWhoPublishes() {
        String document = Samples.pidf("open", "forged");
        Client stranger =
                PresenceAlone.client(alice.phone().account().user(), Nodes.newAddress(), PresenceAlone.node());

        stranger.gets(403, stranger.publish(document));
        alice.gets(403, alice.publish(document).without("P-Asserted-Identity"));
        alice.gets(403, alice.publish(document).with("P-Asserted-Identity", "<sip:mallory@ims.test>"));

        assertThat(alice.watches(alice).sees()).doesNotContain("forged");
    }
}
