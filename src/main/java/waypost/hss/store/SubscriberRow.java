package waypost.hss.store;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A stored subscriber. Lists are written with spaces between their items. */
@Entity
@Table(name = "subscriber")
class SubscriberRow {
    @Id
    @Column(name = "private_id")
    String privateId = "";

    @Column(name = "public_ids")
    String publicIds = "";

    @Column(name = "barred_ids")
    String barredIds = "";

    boolean barred;

    @Nullable
    String realm;

    @Column(name = "digest_hashes")
    byte @Nullable [] digestHashes;

    @Column(name = "sim_keys")
    byte @Nullable [] simKeys;

    @Column(name = "sqn_floor")
    long sqnFloor;

    @Column(name = "profile_id")
    @Nullable
    String profileId;

    String media = "";

    String capabilities = "";

    @Column(name = "optional_capabilities")
    String optionalCapabilities = "";

    boolean service;

    @Column(name = "application_server")
    @Nullable
    String applicationServer;

    static String join(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(" "));
    }

    static List<String> split(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(" ", -1));
    }
}
