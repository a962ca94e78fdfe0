package waypost.provisioning;

import waypost.hss.Subscribers;
import waypost.identity.Identities;

/** Imports a file of subscribers, all or nothing. It tells the format and the encoding from the file itself. */
public final class Importer {
    private final Subscribers subscribers;
    private final CsvImport csv;

    public Importer(Subscribers subscribers, Identities identities) {
        this.subscribers = subscribers;
        this.csv = new CsvImport(identities, subscribers);
    }

    /** Blocks until it is done. Faults of the file are in the report; an outage is a {@link Refusal}. */
    public ImportReport run(byte[] file, boolean dryRun, Progress progress) {
        Batch batch = new Batch();
        try {
            FileText text = FileText.of(file);
            if (text.isGuessed() && !UserDataImport.declaresEncoding(text)) {
                text.checkGuess();
                batch.warn(
                        "The file is not Unicode, and was read as Windows-1252. If it uses another code page, save it as UTF-8.");
            }
            if (text.text().stripLeading().startsWith("<")) {
                UserDataImport.read(file, text, batch);
            } else {
                csv.read(text.text(), batch);
            }
        } catch (BadInput e) {
            batch.refuse(e);
        }
        return batch.storeIn(subscribers, dryRun, progress);
    }
}
