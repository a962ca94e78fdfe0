package waypost.sms;

import java.time.Duration;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.sms.pdu.SmsAddress;
import waypost.sms.queue.QueuePolicy;

/** The SMS gateway and its queues. */
public final class SmsSettings {
    public static final Setting<SmsAddress> CENTRE_NUMBER = Setting.of(
            "sms.centre-number",
            "+9990000",
            SmsSettings::number,
            "The service centre's number in what phones receive. They may send to any number.");

    public static final Setting<Duration> VALIDITY = Setting.duration(
            "sms.validity", "3d", "How long a message waits for its recipient, unless its sender asks for less.");

    public static final Setting<Duration> RETRY = Setting.duration(
            "sms.retry",
            "10s",
            "The wait after a delivery has failed. It doubles each time, up to an hour; a registration ends it.");

    public static final Setting<Duration> REPORT_TIMEOUT = Setting.duration(
            "sms.report-timeout", "35s", "How long a phone has to acknowledge a delivery with RP-ACK.");

    public static final Setting<Integer> MAX_REFUSALS = Setting.number(
            "sms.max-refusals",
            5,
            1,
            100,
            "How often a phone may refuse a message, or leave it unacknowledged, before it is given up.");

    public static final Setting<Integer> MAX_PER_RECIPIENT = Setting.number(
            "sms.max-per-recipient",
            300,
            1,
            2000,
            "The most messages that may wait for one user. Each part of a long message counts.");

    public static final Setting<Integer> MAX_PER_SENDER = Setting.number(
            "sms.max-per-sender", 1000, 1, 100_000, "The most messages from one user that may be waiting.");

    public static final Setting<Duration> HISTORY = Setting.duration(
            "sms.history", "7d", "How long a message, with its text, is kept once it has stopped waiting.");

    private SmsSettings() {}

    public static QueuePolicy policy(Settings settings) {
        return new QueuePolicy(
                settings.get(MAX_PER_RECIPIENT),
                settings.get(MAX_PER_SENDER),
                settings.get(MAX_REFUSALS),
                positive(settings, VALIDITY),
                positive(settings, RETRY),
                positive(settings, REPORT_TIMEOUT));
    }

    private static Duration positive(Settings settings, Setting<Duration> setting) {
        if (settings.get(setting).isZero()) {
            throw new SettingsException(setting.key() + " must be longer than 0");
        }
        return settings.get(setting);
    }

    private static SmsAddress number(String text) {
        if (!text.matches("\\+?\\d{1,20}")) {
            throw new IllegalArgumentException("expected a number such as +12125550000");
        }
        return SmsAddress.parse(text);
    }
}
