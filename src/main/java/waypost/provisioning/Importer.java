package waypost.provisioning;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.zip.ZipException;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.net.Refusal;

/** Imports a file of subscribers, all or nothing. It tells the format and the encoding from the file itself. */
public final class Importer {
    private static final String ZIP = "504b0304";
    private static final String OLD_OFFICE = "d0cf11e0";
    private static final String GZIP = "1f8b";
    /** A title above a table may begin with a bracket too. */
    private static final Set<String> JSON_OPENINGS = Set.of("{\"", "{}", "[{", "[[", "[]");

    private final Subscribers subscribers;
    private final Identities identities;

    public Importer(Subscribers subscribers, Identities identities) {
        this.subscribers = subscribers;
        this.identities = identities;
    }

    public ImportReport run(byte[] file, boolean dryRun, Progress progress) {
        return run(new ByteArrayInputStream(file), dryRun, progress);
    }

    /** Blocks until it is done. Faults of the file are in the report; an outage is a {@link Refusal}. */
    public ImportReport run(InputStream content, boolean dryRun, Progress progress) {
        Batch batch = new Batch();
        try (Upload file = new Upload()) {
            file.fill(content);
            read(file, batch);
        } catch (BadInput e) {
            // A reader that the heap stopped has said what the batch will say.
            if (!batch.heap().isExceeded()) {
                batch.refuse(e);
            }
        } catch (ZipException | EOFException e) {
            batch.refuse(new BadInput(
                    0, "", "The workbook is damaged or cut short: copy it again, or save the sheet as CSV."));
        } catch (IOException e) {
            throw new Refusal(503, "no-temporary-file", "The node cannot keep the file in its temporary folder: " + e);
        }
        return batch.storeIn(subscribers, identities, dryRun, progress);
    }

    private void read(Upload file, Batch batch) throws IOException {
        String signature = file.signature();
        if (OLD_OFFICE.equals(signature)) {
            throw Format.unknown("This is an .xls workbook, or one with a password: save the sheet as CSV or .xlsx.");
        }
        if (signature.startsWith(GZIP)) {
            throw Format.unknown("This file is compressed: unpack it first.");
        }
        if (ZIP.equals(signature)) {
            try (WorkbookParts parts = new WorkbookParts(file)) {
                TableImport.read(new WorkbookTable(parts, batch), subscribers, identities, batch);
            }
            return;
        }
        FileText text = FileText.of(file);
        if (text.isGuessed()) {
            batch.warn(
                    "The file is not Unicode, and was read as Windows-1252. If it uses another code page, save it as UTF-8.");
        }
        String opening = text.opening();
        if (opening.isEmpty()) {
            throw new BadInput(0, "", "The file is empty.");
        }
        if (opening.startsWith("<")) {
            UserDataImport.read(text, batch);
        } else {
            Table table = JSON_OPENINGS.contains(opening) ? new JsonCards(text, batch.heap()) : CsvTable.of(text);
            TableImport.read(table, subscribers, identities, batch);
        }
    }
}
