package waypost.provisioning;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes the objects of a JSON file one at a time, whether they stand in a row, in lists, or in named lists. */
final class JsonRecords implements Closeable {
    /** Remembering field names would let a file grow the heap. */
    static final JsonMapper JSON = new JsonMapper(JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build());

    private static final Set<String> LIST_NAMES =
            Set.of("auc", "aucs", "subscriber", "subscribers", "imssubscriber", "imssubscribers", "data", "items");

    private final TextReader text;
    private final JsonParser parser;
    private int line;

    JsonRecords(TextReader text) throws IOException {
        this.text = text;
        parser = JSON.createParser(text);
    }

    /** Where the last object began. */
    int line() {
        return line;
    }

    /** Null at the end. */
    @Nullable
    JsonNode next() throws IOException {
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                text.endRecord();
                JsonNode found = token == JsonToken.START_OBJECT ? object() : null;
                if (found != null) {
                    return found;
                }
                if (token == JsonToken.FIELD_NAME && !entersList()) {
                    parser.skipChildren();
                } else if (token.isScalarValue()) {
                    throw new BadInput(
                            parser.currentLocation().getLineNr(), "", "Expected a JSON object. " + Format.THOSE_READ);
                }
            }
            return null;
        } catch (JsonProcessingException e) {
            // Jackson's own message quotes the text, which may be a key.
            throw new BadInput(
                    parser.currentLocation().getLineNr(),
                    "",
                    "The JSON is broken or cut short at column "
                            + parser.currentLocation().getColumnNr() + ". " + Format.THOSE_READ);
        }
    }

    /** Null if it turns out to hold a named list, which the parser is then inside. */
    private @Nullable JsonNode object() throws IOException {
        line = parser.currentTokenLocation().getLineNr();
        ObjectNode object = JSON.createObjectNode();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            if (entersList()) {
                return null;
            }
            object.set(name, parser.readValueAsTree());
        }
        return object;
    }

    /** Moves from a field's name to its value. */
    private boolean entersList() throws IOException {
        String name = parser.currentName();
        return parser.nextToken() == JsonToken.START_ARRAY && LIST_NAMES.contains(Column.bare(name));
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
