package waypost.admin.http;

import java.io.IOException;
import java.io.InputStream;
import javax.servlet.http.HttpServletRequest;

/** A request's body, up to a limit that holds whether or not its length was announced. */
final class LimitedBody extends InputStream {
    private final HttpServletRequest http;
    private final int mostBytes;
    private long taken;

    LimitedBody(HttpServletRequest http, int mostBytes) {
        this.http = http;
        this.mostBytes = mostBytes;
        check(http.getContentLength());
    }

    static Problem brokeOff() {
        return new Problem(400, "The body broke off before its end.");
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        try {
            int count = length == 0 ? 0 : http.getInputStream().read(into, offset, length);
            taken += Math.max(count, 0);
            check(taken);
            return count;
        } catch (IOException e) {
            throw brokeOff();
        }
    }

    private void check(long size) {
        if (size > mostBytes) {
            throw new Problem(413, "The body is larger than the limit of " + (mostBytes >> 20) + " MB.");
        }
    }
}
