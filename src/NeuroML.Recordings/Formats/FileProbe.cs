namespace NeuroML.Recordings;

/// <summary>What a format is recognized by: a file's name, its first bytes, and the files beside it.</summary>
internal sealed class FileProbe
{
    private const int HeadBytes = 4096;

    private readonly byte[] _head = new byte[HeadBytes];
    private readonly byte[] _unpackedHead = [];

    public FileProbe(string path)
    {
        Path = path;
        using (ForwardStream stream = new(InputFile.Open(path)))
        {
            Array.Resize(ref _head, stream.ReadUpTo(_head));
        }

        if (GzipFile.HasSignature(_head))
        {
            _unpackedHead = UnpackHead(path);
        }
    }

    public string Path { get; }

    /// <summary>The first bytes as they are stored.</summary>
    public ReadOnlySpan<byte> Head => _head;

    /// <summary>The first bytes of the content, for the formats that may be gzipped.</summary>
    public ReadOnlySpan<byte> UnpackedHead => _unpackedHead.Length > 0 ? _unpackedHead : _head;

    public BinaryFields Fields(bool isBigEndian = false) => new(_head, isBigEndian);

    public bool EndsWith(string ending) => Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the first bytes hold a text in any case.</summary>
    public bool Mentions(string text) => TextDecoding.Lenient(_head).Contains(text, StringComparison.OrdinalIgnoreCase);

    public bool HasPartner(string ending) => PartnerFile.Namesake(Path, ending) is not null;

    // Samples without a header may begin with gzip's signature by chance.
    private static byte[] UnpackHead(string path)
    {
        try
        {
            byte[] head = new byte[HeadBytes];
            using ForwardStream stream = new(GzipFile.Open(path));
            return head[..stream.ReadUpTo(head)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
