namespace NeuroML.Recordings;

/// <summary>Bytes of a known length that can be opened as often as needed: a file, its unpacked content, or a part of an archive.</summary>
internal sealed record ByteSource(Func<Stream> OpenStream, long Length)
{
    public static ByteSource Of(string path) => new(() => InputFile.Open(path), InputFile.Length(path));

    /// <summary>Returns the content of a file that may be gzipped. A gzipped one is unpacked once, to check and to measure it.</summary>
    public static ByteSource Unpacked(string path) => new(() => GzipFile.Open(path), GzipFile.Measure(path));

    public ByteReader Open() => new(this);
}
