package waypost.xcap;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A stored document. */
@Entity
@Table(name = "xcap_document")
class DocumentRow {
    @Id
    @Column(name = "id")
    private String id = "";

    @Column(name = "owner_id")
    private String owner = "";

    @Column(name = "auid")
    private String auid = "";

    @Column(name = "document_name")
    private String name = "";

    @Column(name = "etag")
    private String etag = "";

    @Column(name = "body")
    private String body = "";

    DocumentRow() {}

    DocumentRow(String owner, Document document) {
        this.id = document.auid() + " " + owner + " " + document.name();
        this.owner = owner;
        this.auid = document.auid();
        this.name = document.name();
        this.etag = document.etag();
        this.body = document.body();
    }

    Document toDocument() {
        return new Document(auid, name, etag, body);
    }
}
