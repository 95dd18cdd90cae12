namespace NeuroML.Signal;

internal static class PassBand
{
    public static void Check(double? lowHz, double? highHz, double sampleRate)
    {
        double nyquist = sampleRate / 2;
        if ((lowHz ?? highHz) is null || !(Inside(lowHz) && Inside(highHz)) || lowHz >= highHz)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"A filter needs one or two rising edges between 0 and {nyquist} Hz, half the sample rate; ")
                    + FormattableString.Invariant($"got low {lowHz}, high {highHz}.")
            );
        }

        bool Inside(double? hz) => hz is null || (hz > 0 && hz < nyquist);
    }
}
