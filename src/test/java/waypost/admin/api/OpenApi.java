package waypost.admin.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The OpenAPI document, and a check of JSON against its schemas. */
final class OpenApi {
    static final JsonNode DOCUMENT = read();

    private OpenApi() {}

    /** Checks that a value has exactly the documented fields, of the documented types, and returns it. */
    static JsonNode conforming(String schema, JsonNode value) {
        check(DOCUMENT.requiredAt("/components/schemas/" + schema), value, schema);
        return value;
    }

    private static void check(JsonNode schema, JsonNode value, String place) {
        if (schema.has("$ref")) {
            check(DOCUMENT.requiredAt(schema.get("$ref").asText().substring(1)), value, place);
        } else if (value.isNull()) {
            assertThat(schema.path("nullable").asBoolean())
                    .as("%s may be null", place)
                    .isTrue();
        } else if (schema.has("allOf")) {
            check(schema.get("allOf").get(0), value, place);
        } else if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(place).contains(value);
        } else {
            String type = value.isIntegralNumber()
                    ? "integer"
                    : value.getNodeType().name().toLowerCase(Locale.ROOT);
            assertThat(type).as(place).isEqualTo(schema.get("type").asText());
            if (schema.has("items")) {
                value.forEach(item -> check(schema.get("items"), item, place + "[]"));
            } else if (schema.has("properties")) {
                assertThat(names(value)).as(place).isEqualTo(names(schema.get("properties")));
                names(value)
                        .forEach(
                                name -> check(schema.get("properties").get(name), value.get(name), place + "." + name));
            }
        }
    }

    static Set<String> names(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).collect(Collectors.toCollection(TreeSet::new));
    }

    private static JsonNode read() {
        try {
            return new YAMLMapper().readTree(new File("webapp/WEB-INF/openapi.yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
