package waypost.records;

import waypost.config.Setting;

/** How long call records are kept. */
public final class RecordSettings {
    public static final Setting<Integer> DAYS = Setting.number(
            "records.days",
            30,
            0,
            36_500,
            "How many days the record of a call or a text is kept. With 0, none is made and none is deleted.");

    private RecordSettings() {}
}
