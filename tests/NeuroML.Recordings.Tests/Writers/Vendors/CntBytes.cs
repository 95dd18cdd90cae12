namespace NeuroML.Recordings.Tests;

/// <summary>Writes Neuroscan's continuous files.</summary>
internal static class CntBytes
{
    private const short Baseline = 11;

    /// <param name="signal">The recording.</param>
    /// <param name="width">The bytes in a sample.</param>
    /// <param name="statesLength">Whether the header counts the samples. Without that, only the samples show their width.</param>
    /// <param name="runLength">The samples of one channel that stand together.</param>
    public static byte[] Of(TestSignal signal, int width, bool statesLength = true, int runLength = 1)
    {
        int start = 900 + (75 * signal.Channels);
        int frameBytes = width * signal.Channels;
        ByteWriter file = new ByteWriter().Text("Version 3.0").At(225).Text("03/04/21", 10).Text("05:06:07");
        file.At(370).Put((ushort)signal.Channels).At(376).Put((ushort)signal.Rate).At(864).Put(statesLength ? signal.Length : 0);
        file.At(885)
            .Put((byte)(runLength > 1 ? 3 : 1))
            .Put(start + (signal.Length * frameBytes))
            .At(894)
            .Put(runLength > 1 ? runLength * width : 1);
        foreach ((int index, string name) in signal.Names.Index())
        {
            // A sensitivity of 40 and a calibration of 0.5 give 20 / 204.8 µV for each count.
            int electrode = 900 + (75 * index);
            file.At(electrode).Text(name).At(electrode + 19).Put(1f + index, 2f + (index * index % 7));
            file.At(electrode + 47).Put(Baseline).At(electrode + 59).Put(40f).At(electrode + 71).Put(0.5f);
        }

        IEnumerable<int> stored = Enumerable
            .Range(0, signal.Length / runLength)
            .SelectMany(run => signal.ByChannel(run * runLength, runLength))
            .Select(count => count + Baseline);
        if (width == sizeof(short))
        {
            file.Put(stored.Select(count => (short)count));
        }
        else
        {
            file.Put(stored);
        }

        file.Put<byte>(2).Put(19 * signal.Events.Length, 0);
        foreach ((int frame, short code) in signal.Events)
        {
            file.Put<short>(code, 0).Put(start + (frame * frameBytes)).Bytes(new byte[11]);
        }

        return file.ToArray();
    }
}
