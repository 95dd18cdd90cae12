namespace NeuroML.Signal;

/// <summary>What is wrong with a channel.</summary>
internal enum ChannelFault
{
    /// <summary>For most of the time it has under a hundredth of the usual channel's spread.</summary>
    Flat,

    /// <summary>For most of the time its spread, or that of its sample-to-sample steps, is far above the other channels'.</summary>
    Noisy,

    /// <summary>For most of the time it follows none of its nearest neighbours.</summary>
    Uncorrelated,
}
