namespace NeuroML.Recordings;

/// <summary>Finds the events in trigger channels: the runs of one value other than 0.</summary>
internal static class CodeRuns
{
    private const int BlockValues = 1 << 20;

    /// <param name="read">Reads the channels.</param>
    /// <param name="channels">The indices of the trigger channels.</param>
    /// <param name="frames">The number of samples of each.</param>
    /// <param name="name">Returns the text of an event from its channel's index and its value.</param>
    public static List<Mark> Find(SignalSource.Reader read, IReadOnlyList<int> channels, long frames, Func<int, float, string> name)
    {
        List<Mark> marks = [];
        if (channels.Count == 0)
        {
            return marks;
        }

        ChannelPick[] picks = [.. channels.Select(index => new ChannelPick(index, 1))];
        int blockFrames = (int)Math.Min(frames, BlockValues / picks.Length);
        float[] block = new float[blockFrames * picks.Length];
        float[] codes = new float[picks.Length];
        long[] starts = new long[picks.Length];
        for (long first = 0; first < frames; first += blockFrames)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(blockFrames, frames - first);
            read(picks, first, block.AsSpan(0, count * picks.Length));
            for (int row = 0; row < picks.Length; row++)
            {
                ReadOnlySpan<float> values = block.AsSpan(row * count, count);
                for (int i = 0; i < count; i++)
                {
                    if (!values[i].Equals(codes[row]))
                    {
                        EndRun(row, first + i);
                        codes[row] = values[i];
                        starts[row] = first + i;
                    }
                }
            }
        }

        for (int row = 0; row < picks.Length; row++)
        {
            EndRun(row, frames);
        }

        return [.. marks.OrderBy(mark => mark.Frame)];

        void EndRun(int row, long end)
        {
            if (codes[row] != 0 && float.IsFinite(codes[row]))
            {
                marks.Add(Mark.Lasting(starts[row], end - starts[row], name(channels[row], codes[row])));
                Limits.CheckEvents(marks.Count);
            }
        }
    }
}
