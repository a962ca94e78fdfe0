package waypost.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
    @ParameterizedTest
    @CsvSource({
        "admin.token, hunter2, ********",
        "keys.secrets, hunter2, ********",
        "database.url, jdbc:postgresql://db/ims?user=a&password=hun@ter2, jdbc:postgresql://db/ims?********",
        "hss.database-urls, b=jdbc:h2:/data/b;PASSWORD=hunter2, b=jdbc:h2:/data/b;********",
        "admin.nodes, https://admin:hun@ter2@node:8080, https://********@node:8080",
        "routing.routes, a.test=sip:me:hunter2@gw.test, a.test=sip:me:********@gw.test",
        "routing.routes, a.test=sip:192.0.2.1:5060;transport=tcp, a.test=sip:192.0.2.1:5060;transport=tcp",
        "thig.mode, token, token"
    })
    void aValueIsShownWithoutItsSecrets(String key, String value, String shown) {
        assertThat(Secrets.hiddenIn(key, value)).isEqualTo(shown);
    }
}
