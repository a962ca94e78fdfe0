package waypost.storage;

import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationInfoService;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.MigrationVersion;
import waypost.config.SettingsException;

/** The versions of the tables. */
final class Schema {
    private final DatabaseUrl url;

    Schema(DatabaseUrl url) {
        this.url = url;
    }

    /** Brings the tables to this program's version. A newer database is refused before anything is written. */
    void upgrade() {
        upgradeTo(MigrationVersion.LATEST);
    }

    void upgradeTo(int version) {
        upgradeTo(MigrationVersion.fromVersion(String.valueOf(version)));
    }

    /** The newest version that this program knows. */
    int newest() {
        return highest(flyway(MigrationVersion.LATEST).info(), true);
    }

    private void upgradeTo(MigrationVersion target) {
        try {
            Flyway flyway = flyway(target);
            MigrationInfoService info = flyway.info();
            if (highest(info, false) > highest(info, true)) {
                throw new SettingsException("The database " + url + " has schema version " + highest(info, false)
                        + ", and this Waypost knows only " + highest(info, true)
                        + ": run the newer Waypost, or restore a backup. Nothing was changed");
            }
            if (Arrays.stream(info.all()).anyMatch(step -> step.getState() != MigrationState.SUCCESS)) {
                flyway.migrate();
            }
        } catch (FlywayException e) {
            throw new SettingsException("Cannot prepare the database " + url + ": " + Connections.firstLine(e, url), e);
        }
    }

    private static int highest(MigrationInfoService info, boolean known) {
        return Arrays.stream(info.all())
                .filter(step ->
                        known ? step.getState().isResolved() : step.getState().isApplied())
                .map(MigrationInfo::getVersion)
                .filter(Objects::nonNull)
                .mapToInt(version -> version.getMajor().intValue())
                .max()
                .orElse(0);
    }

    private Flyway flyway(MigrationVersion target) {
        return Flyway.configure(Schema.class.getClassLoader())
                .dataSource(url.source(Duration.ZERO))
                .locations("classpath:db/migration")
                .skipDefaultCallbacks(true)
                .loggers("slf4j")
                .target(target)
                .load();
    }
}
