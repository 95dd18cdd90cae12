namespace NeuroML.Recordings;

/// <summary>How a CNT file stores its samples. The header says neither their width nor, reliably, whether they come in blocks.</summary>
/// <param name="Channels">The number of channels.</param>
/// <param name="Type">Integers of 16 or of 32 bits.</param>
/// <param name="RunLength">The samples of one channel that stand together. It is 1 where the channels are multiplexed.</param>
internal sealed record CntLayout(int Channels, NumberType Type, int RunLength)
{
    /// <summary>This much data is enough to tell the layouts apart.</summary>
    public const int ProbeBytes = 1 << 18;

    // Read as 16 bits, 32-bit samples are only a little rougher, since every other number is nearly constant. Read as 32 bits, 16-bit
    // samples are about ten bits rougher. The boundary between the two lies in that gap.
    private const double WideAllowanceBits = 4;

    // The header's word on blocks decides where the samples themselves hardly do.
    private const double ExpectedOrderAllowanceBits = 0.5;

    public int FrameBytes => Channels * Type.Bytes;

    /// <summary>Returns the layouts that the header allows. A count of samples that fits the data exactly settles the width.</summary>
    public static IEnumerable<CntLayout> Candidates(int channels, int blockBytes, long statedFrames, long dataBytes)
    {
        NumberType[] types = [NumberType.Of<short>(), NumberType.Of<int>()];
        NumberType? exact = Array.Find(types, type => statedFrames * channels * type.Bytes == dataBytes);
        foreach (NumberType type in exact is null ? types : [exact])
        {
            yield return new CntLayout(channels, type, 1);
            if (blockBytes > type.Bytes && blockBytes % type.Bytes == 0 && (long)blockBytes * channels <= Math.Min(dataBytes, ProbeBytes))
            {
                yield return new CntLayout(channels, type, blockBytes / type.Bytes);
            }
        }
    }

    /// <summary>Returns the layout under which the signals are smoothest.</summary>
    public static CntLayout Infer(BinaryFields probe, IEnumerable<CntLayout> candidates, bool expectsBlocks)
    {
        // Data that never changes says nothing, and 16 bits are the older and commoner width.
        bool isBlank = !probe.Bytes.ContainsAnyExcept((byte)0);
        return candidates.MinBy(layout =>
            layout.Roughness(probe.Bytes)
            - (layout.Type.Bytes == sizeof(int) && !isBlank ? WideAllowanceBits : 0)
            - (layout.RunLength > 1 == expectsBlocks ? ExpectedOrderAllowanceBits : 0)
        )!;
    }

    public long FramesIn(long bytes) => bytes / ((long)FrameBytes * RunLength) * RunLength;

    public SignalSource.Reader Reader(ByteSource source, long offset, long frames)
    {
        if (RunLength == 1)
        {
            return new SampleBlocks(SampleBlock.Multiplexed(source, offset, frames, Type, Channels)).Read;
        }

        SampleRecords.Slot[] slots =
        [
            .. Enumerable.Range(0, Channels).Select(channel => new SampleRecords.Slot(channel * RunLength * Type.Bytes, RunLength, Type)),
        ];
        return new SampleRecords(source, offset, FrameBytes * RunLength, slots).Read;
    }

    // Returns the bits that the steps between a channel's samples take, for every four bytes of data. Steps are left out where all
    // channels stand still, as they do before an amplifier starts.
    private double Roughness(ReadOnlySpan<byte> bytes)
    {
        int frames = (int)FramesIn(bytes.Length);
        double[] values = new double[frames * Channels];
        Type.Convert(bytes, values);
        double bits = 0;
        int movingFrames = 0;
        for (int frame = 1; frame < frames; frame++)
        {
            double frameBits = 0;
            for (int channel = 0; channel < Channels; channel++)
            {
                frameBits += Math.Log2(1 + Math.Abs(values[IndexOf(channel, frame)] - values[IndexOf(channel, frame - 1)]));
            }

            bits += frameBits;
            movingFrames += frameBits > 0 ? 1 : 0;
        }

        return bits * sizeof(int) / (Math.Max(1, movingFrames) * FrameBytes);
    }

    private int IndexOf(int channel, int frame) => (((frame / RunLength * Channels) + channel) * RunLength) + (frame % RunLength);
}
