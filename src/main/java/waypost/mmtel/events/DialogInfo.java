package waypost.mmtel.events;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.events.WatcherPolicy;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The documents of one watcher. Each is full, and names a dialog that has ended once more, which puts the lamp out. */
final class DialogInfo implements WatcherPolicy.StateDocuments {
    private static final String NAMESPACE = "urn:ietf:params:xml:ns:dialog-info";

    private final Supplier<List<DialogState>> current;
    private List<DialogState> sent = List.of();

    DialogInfo(Supplier<List<DialogState>> current) {
        this.current = current;
    }

    @Override
    public @Nullable Content next(String entity, WatcherPolicy.Insight insight, long version, boolean full) {
        List<DialogState> shown = switch (insight) {
            case OWN -> current.get();
            case ALLOWED ->
                current.get().stream().map(DialogState::withoutIdentifiers).toList();
            case NONE -> List.of();
        };
        if (!full && shown.equals(sent)) {
            return null;
        }
        Stream<DialogState> ended = sent.stream()
                .filter(before -> shown.stream().noneMatch(now -> now.id().equals(before.id())))
                .map(DialogState::terminated);
        XmlElement root = XmlElement.of(NAMESPACE, "dialog-info")
                .with("version", Long.toString(version))
                .with("state", "full")
                .with("entity", entity);
        List<XmlElement> dialogs = Stream.concat(shown.stream(), ended)
                .map(dialog -> dialog.toXml(root))
                .toList();
        sent = shown;
        return new Content(DialogPackage.MEDIA_TYPE, XmlWriter.document(root.addAll(dialogs)));
    }
}
