package waypost.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads a settings file as dotted keys. Scalars stay text, so {@code off} and {@code 007} mean what they say. */
final class YamlFile {
    private final Path file;
    private final Catalog catalog;
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    record Entry(String key, List<String> items, boolean isScalar, String place) {}

    private YamlFile(Path file, Catalog catalog) {
        this.file = file;
        this.catalog = catalog;
    }

    static Collection<Entry> read(Path file, Catalog catalog) {
        YamlFile reader = new YamlFile(file, catalog);
        Node root = reader.compose();
        if (root instanceof MappingNode sections) {
            reader.walk("", sections);
        } else if (root != null && !isEmpty(root)) {
            throw new SettingsException(reader.place(root) + ": expected lines of the form \"key: value\"");
        }
        return reader.entries.values();
    }

    private @Nullable Node compose() {
        try {
            StringWriter text = new StringWriter();
            new UnicodeReader(new ByteArrayInputStream(Files.readAllBytes(file))).transferTo(text);
            // Text pasted from a page has no-break spaces, which YAML takes for letters.
            return new Yaml(new LoaderOptions())
                    .compose(new StringReader(text.toString().replace('\u00A0', ' ')));
        } catch (NoSuchFileException e) {
            throw new SettingsException(file + ": no such file", e);
        } catch (CharacterCodingException e) {
            throw new SettingsException(file + ": not UTF-8 text; save it as UTF-8", e);
        } catch (IOException e) {
            throw new SettingsException(file + ": cannot be read: " + e.getMessage(), e);
        } catch (MarkedYAMLException e) {
            throw new SettingsException(
                    file + " line " + (e.getProblemMark().getLine() + 1) + ": " + e.getProblem(), e);
        } catch (YAMLException e) {
            throw new SettingsException(file + ": not YAML: " + e.getMessage(), e);
        }
    }

    private void walk(String prefix, MappingNode section) {
        for (NodeTuple line : section.getValue()) {
            String key = prefix + scalar(line.getKeyNode());
            Node value = line.getValueNode();
            if (catalog.find(key) == null && value instanceof MappingNode inner) {
                walk(key + ".", inner);
            } else if (!isEmpty(value) || !catalog.isSection(key)) {
                Entry entry = new Entry(key, items(value), value instanceof ScalarNode, place(line.getKeyNode()));
                if (entries.put(key.toLowerCase(Locale.ROOT), entry) != null) {
                    throw new SettingsException(entry.place() + ": " + key + " is set twice");
                }
            }
        }
    }

    private List<String> items(Node value) {
        List<String> items = new ArrayList<>();
        if (value instanceof SequenceNode list) {
            // In a list, "null" is a word like any other: it names a cipher.
            list.getValue()
                    .forEach(item -> items.addAll(
                            item instanceof ScalarNode word
                                    ? List.of(word.getValue().strip())
                                    : items(item)));
        } else if (value instanceof MappingNode map) {
            for (NodeTuple pair : map.getValue()) {
                items(pair.getValueNode()).forEach(item -> items.add(scalar(pair.getKeyNode()) + "=" + item));
            }
        } else {
            items.add(scalar(value));
        }
        return items;
    }

    private String scalar(Node node) {
        if (node instanceof ScalarNode scalar) {
            return isEmpty(node) ? "" : scalar.getValue().strip();
        }
        throw new SettingsException(place(node) + ": expected plain text; put an IPv6 address in quotes");
    }

    private static boolean isEmpty(Node node) {
        return Tag.NULL.equals(node.getTag());
    }

    private String place(Node node) {
        return file + " line " + (node.getStartMark().getLine() + 1);
    }
}
