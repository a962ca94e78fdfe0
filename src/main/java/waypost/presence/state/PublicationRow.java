package waypost.presence.state;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A stored publication. */
@Entity
@Table(name = "presence_publication")
class PublicationRow {
    @Id
    @Column(name = "id")
    private String id = "";

    @Column(name = "presentity")
    private String presentity = "";

    @Column(name = "etag")
    private String etag = "";

    @Column(name = "document")
    private String document = "";

    @Column(name = "created_at")
    private long createdAt;

    @Column(name = "changed_at")
    private long changedAt;

    @Column(name = "expires_at")
    private long expiresAt;

    PublicationRow() {}

    PublicationRow(String presentity, Publication publication) {
        this.id = publication.id();
        this.presentity = presentity;
        this.etag = publication.etag();
        this.document = publication.document();
        this.createdAt = publication.createdAt();
        this.changedAt = publication.changedAt();
        this.expiresAt = publication.expiresAt();
    }
}
