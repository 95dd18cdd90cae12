namespace NeuroML.Recordings;

/// <summary>Says which axis of an array holds the channels, which the samples, and which the epochs. The file never does.</summary>
internal sealed record NpyAxes(NpyArray Array, NpyAxes.Axis Epochs, NpyAxes.Axis Channels, NpyAxes.Axis Samples)
{
    private const long MaxReorderedBytes = 1L << 30;

    /// <param name="array">An array of numbers.</param>
    /// <param name="channelCount">The number of channels' names, if there are any.</param>
    /// <param name="warnings">Takes any guess.</param>
    public static NpyAxes Infer(NpyArray array, int? channelCount, List<string> warnings)
    {
        Axis single = new(1, array.Type!.Bytes);
        Axis[] axes = [.. AxesOf(array).Where(axis => axis.Size > 1)];
        switch (axes)
        {
            case [var samples]:
                return new NpyAxes(array, single, single, samples);
            case [var rows, var columns]:
                if (rows.Size == columns.Size)
                {
                    warnings.Add("its array is square, and its rows are taken as the channels.");
                }

                // Without a count to go by, the channels are the shorter side.
                bool rowsAreChannels = rows.Size == channelCount || (columns.Size != channelCount && rows.Size <= columns.Size);
                return rowsAreChannels ? new NpyAxes(array, single, rows, columns) : new NpyAxes(array, single, columns, rows);
            case [var epochs, var channels, var samples] when channels.Size == channelCount:
                return new NpyAxes(array, epochs, channels, samples);
            case [var epochs, var samples, var channels] when channels.Size == channelCount:
                return new NpyAxes(array, epochs, channels, samples);
            case [var channels, var samples, var epochs] when channels.Size == channelCount && samples.Size > epochs.Size:
                return new NpyAxes(array, epochs, channels, samples);
            case [var epochs, var channels, var samples] when channelCount is null && channels.Size < samples.Size:
                warnings.Add($"its array is {array.ShapeText}, and is taken as epochs × channels × samples, as MNE stores them.");
                return new NpyAxes(array, epochs, channels, samples);
            default:
                throw new InvalidDataException(
                    $"its array is {array.ShapeText}, and nothing says which side is which. "
                        + "Save it as channels × samples, or as epochs × channels × samples."
                );
        }
    }

    /// <summary>Returns one block for each epoch.</summary>
    public SampleBlocks Blocks()
    {
        Limits.RequireChannels(Channels.Size);
        Limits.CheckSegments(Epochs.Size);
        NumberType type = Array.Type!;
        bool areEpochsApart = Epochs.Size == 1 || Epochs.Stride > Math.Max(Channels.Stride, Samples.Stride);
        IEnumerable<int> epochs = Enumerable.Range(0, (int)Epochs.Size);
        if (areEpochsApart)
        {
            return new SampleBlocks(
                epochs.Select(epoch => new SampleBlock(
                    Array.Source,
                    Array.DataOffset + (epoch * Epochs.Stride),
                    Samples.Size,
                    type,
                    (int)Samples.Stride,
                    Channels.Stride
                ))
            );
        }

        long bytes = (long)Array.Count * type.Bytes;
        if (bytes > MaxReorderedBytes)
        {
            throw new InvalidDataException("its epochs are interleaved, and it is over 1 GB. Save it as epochs × channels × samples, in C order.");
        }

        ByteSource reordered = new(() => new MemoryStream(Reorder(bytes)), bytes);
        return new SampleBlocks(epochs.Select(epoch => SampleBlock.ByChannel(reordered, epoch * (bytes / Epochs.Size), Samples.Size, type)));
    }

    private static Axis[] AxesOf(NpyArray array)
    {
        Axis[] axes = new Axis[array.Shape.Count];
        long stride = array.Type!.Bytes;
        for (int step = 0; step < axes.Length; step++)
        {
            int index = array.IsFortranOrder ? step : axes.Length - 1 - step;
            axes[index] = new Axis(array.Shape[index], stride);
            stride *= array.Shape[index];
        }

        return axes;
    }

    // Interleaved epochs cannot be read apart, so the whole array is put in the order epochs × channels × samples.
    private byte[] Reorder(long bytes)
    {
        byte[] stored = new byte[bytes];
        using (ByteReader reader = Array.Source.Open())
        {
            reader.Read(Array.DataOffset, stored);
        }

        byte[] ordered = new byte[bytes];
        int width = Array.Type!.Bytes;
        int written = 0;
        for (long row = 0; row < Epochs.Size * Channels.Size; row++)
        {
            long start = (row / Channels.Size * Epochs.Stride) + (row % Channels.Size * Channels.Stride);
            for (long sample = 0; sample < Samples.Size; sample++, written += width)
            {
                stored.AsSpan((int)(start + (sample * Samples.Stride)), width).CopyTo(ordered.AsSpan(written));
            }
        }

        return ordered;
    }

    /// <summary>One axis: its length, and the bytes from one index to the next.</summary>
    public readonly record struct Axis(long Size, long Stride);
}
