namespace NeuroML.Recordings;

/// <summary>How many frames of a file can be read, and why it should not be used if too many are missing.</summary>
internal sealed record StoredLength(long Frames, string? Problem)
{
    /// <summary>Compares the length that a header states with the length that the file's size allows.</summary>
    /// <param name="stated">The header's count, or 0 or less if it gives none.</param>
    /// <param name="held">The whole frames that there is room for.</param>
    /// <param name="options">They say whether a file that has lost half or more may be used.</param>
    /// <param name="warnings">Takes any difference.</param>
    /// <param name="noun">What the format calls a frame.</param>
    public static StoredLength Compare(long stated, long held, ReadOptions options, List<string> warnings, string noun = "sample")
    {
        if (stated <= 0 || stated == held)
        {
            return new StoredLength(held, null);
        }

        if (stated < held)
        {
            warnings.Add(Say($"its header lists {Counted(stated, noun)}, so the {held - stated:N0} more that its size allows are ignored."));
            return new StoredLength(stated, null);
        }

        // A recorder that loses power drops its last samples. Losing half is an interrupted copy, and the rest can be had.
        string cut = Say($"the file is cut off: it holds {held:N0} of the {Counted(stated, noun)} that its header lists.");
        if (held <= stated / 2 && !options.AllowCutOff)
        {
            return new StoredLength(held, $"{cut} Copy it again, or use what is left with {Parameter("ReadOptions.AllowCutOff")}.");
        }

        warnings.Add(cut);
        return new StoredLength(held, null);
    }

    /// <summary>Returns the whole frames in some bytes, and warns of a last frame that is cut.</summary>
    public static long WholeFrames(long bytes, int frameBytes, List<string> warnings)
    {
        if (bytes < 0)
        {
            throw new EndOfStreamException();
        }

        if (bytes % frameBytes != 0)
        {
            warnings.Add("it is cut off inside a sample. The whole samples are read.");
        }

        return bytes / frameBytes;
    }
}
