namespace NeuroML.Recordings;

/// <summary>Names the channels of EGI's nets, which their files only number.</summary>
internal static class EgiNets
{
    /// <summary>Returns a channel under the name E1, E2 and so on. One more than a net's size is its reference, at the vertex.</summary>
    public static SourceChannel Channel(int index, int count)
    {
        bool isVertex = index == count - 1 && index is 32 or 64 or 128 or 256;
        return new SourceChannel(null, "uV", Type: ChannelType.Eeg) { ImpliedLabel = isVertex ? "Cz" : Say($"E{index + 1}") };
    }
}
