namespace NeuroML.Recordings;

/// <summary>Samples of all channels at regular offsets. A frame is one sample of each channel.</summary>
/// <param name="Source">The bytes that hold it.</param>
/// <param name="Offset">The offset of the first channel's first sample.</param>
/// <param name="Frames">The number of samples of each channel.</param>
/// <param name="Type">The type of every sample.</param>
/// <param name="FrameStride">The bytes from a sample to the next of its channel.</param>
/// <param name="ChannelStride">The bytes from a sample to that of the next channel at the same instant.</param>
internal readonly record struct SampleBlock(
    ByteSource Source,
    long Offset,
    long Frames,
    NumberType Type,
    int FrameStride,
    long ChannelStride
)
{
    /// <summary>Describes a block in which all channels of one instant come together.</summary>
    public static SampleBlock Multiplexed(ByteSource source, long offset, long frames, NumberType type, int channels) =>
        new(source, offset, frames, type, channels * type.Bytes, type.Bytes);

    /// <summary>Describes a block in which all samples of one channel come before those of the next.</summary>
    public static SampleBlock ByChannel(ByteSource source, long offset, long frames, NumberType type) =>
        new(source, offset, frames, type, type.Bytes, frames * type.Bytes);
}
