package waypost.identity;

import com.google.i18n.phonenumbers.PhoneNumberUtil;
import java.util.Locale;
import java.util.Optional;
import waypost.config.Setting;

/** How dialled numbers are read. */
public final class NumberSettings {
    public static final Setting<Optional<String>> COUNTRY =
            Setting.optional("numbers.country", NumberSettings::country, """
            The country whose dialling rules apply to numbers without a plus sign, such as US or DE.
            Empty: a number of seven digits or more is taken to begin with its country code.""");

    public static final Setting<Optional<String>> AREA_CODE =
            Setting.optional("numbers.area-code", NumberSettings::areaCode, """
            The area code of numbers that are dialled without one, such as 212 or 30. It needs numbers.country.""");

    private NumberSettings() {}

    private static String country(String text) {
        String country = text.toUpperCase(Locale.ROOT);
        if (!PhoneNumberUtil.getInstance().getSupportedRegions().contains(country)) {
            throw new IllegalArgumentException("expected a country's two letters, such as US, GB or DE");
        }
        return country;
    }

    private static String areaCode(String text) {
        if (!text.matches("\\d{1,6}")) {
            throw new IllegalArgumentException("expected up to six digits");
        }
        return text;
    }
}
