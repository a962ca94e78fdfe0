package waypost.testkit.tools;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** A sine tone that one softphone plays and another listens for, at 8 kHz in 16-bit mono. */
public record Tone(int hertz) {
    private static final int RATE = 8_000;
    private static final int SECONDS = 120;
    private static final int AMPLITUDE = 12_000;
    private static final int WINDOW = RATE / 10;
    private static final int WINDOWS_NEEDED = 3;

    void write(Path wav) {
        ByteBuffer samples = ByteBuffer.allocate(2 * RATE * SECONDS).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; samples.hasRemaining(); i++) {
            samples.putShort((short) (AMPLITUDE * Math.sin(phase(i))));
        }
        AudioFormat format = new AudioFormat(RATE, 16, 1, true, false);
        try (AudioInputStream audio =
                new AudioInputStream(new ByteArrayInputStream(samples.array()), format, RATE * SECONDS)) {
            AudioSystem.write(audio, AudioFileFormat.Type.WAVE, wav.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a recording, which may still be growing, has stretches where this tone holds most of the energy. */
    boolean isIn(Path wav) {
        try {
            ShortBuffer samples = ByteBuffer.wrap(Files.readAllBytes(wav))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer();
            return IntStream.range(0, samples.limit() / WINDOW)
                            .filter(window -> dominates(samples.slice(window * WINDOW, WINDOW)))
                            .count()
                    >= WINDOWS_NEEDED;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean dominates(ShortBuffer window) {
        double inPhase = 0;
        double quadrature = 0;
        double energy = 0;
        for (int i = 0; i < WINDOW; i++) {
            double sample = window.get(i);
            inPhase += sample * Math.cos(phase(i));
            quadrature += sample * Math.sin(phase(i));
            energy += sample * sample;
        }
        double toneEnergy = 2 * (inPhase * inPhase + quadrature * quadrature) / WINDOW;
        return toneEnergy > energy / 2 && toneEnergy > 100.0 * 100 * WINDOW;
    }

    private double phase(int sample) {
        return 2 * Math.PI * hertz * sample / RATE;
    }
}
