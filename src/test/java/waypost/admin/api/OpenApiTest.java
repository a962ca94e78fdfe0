package waypost.admin.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.RecordComponent;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import waypost.admin.access.AdminToken;
import waypost.admin.service.Services;
import waypost.hss.SubscriberDraft;

class OpenApiTest {

    @Test
    void theDocumentHasEveryRouteAndNoOther() {
        Services unused = new Services(null, null, null, null, null, null, null);
        Api api = new Api(unused, new AdminToken("t"), () -> "", path -> null, Clock.systemUTC());
        List<String> documented = new ArrayList<>();
        for (Map.Entry<String, JsonNode> path : OpenApi.DOCUMENT.get("paths").properties()) {
            OpenApi.names(path.getValue()).stream()
                    .filter(name -> !"parameters".equals(name))
                    .forEach(method -> documented.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey()));
        }

        assertThat(documented).containsExactlyInAnyOrderElementsOf(api.routes());
    }

    @Test
    void everyReferenceLeadsSomewhere() {
        assertThat(OpenApi.DOCUMENT.findValuesAsText("$ref"))
                .isNotEmpty()
                .noneMatch(
                        reference -> OpenApi.DOCUMENT.at(reference.substring(1)).isMissingNode());
    }

    @Test
    void theFieldsOfANewSubscriberAreThoseDocumented() {
        assertThat(SubscriberDraft.class.getRecordComponents())
                .extracting(RecordComponent::getName)
                .containsExactlyInAnyOrderElementsOf(
                        OpenApi.names(OpenApi.DOCUMENT.at("/components/schemas/SubscriberDraft/properties")));
    }
}
