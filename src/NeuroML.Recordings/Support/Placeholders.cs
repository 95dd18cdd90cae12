namespace NeuroML.Recordings;

/// <summary>Recognises what DataLad, git-annex and Git LFS leave in place of content that has not been fetched.</summary>
internal static class Placeholders
{
    private const int LongestPointerBytes = 1024;
    private const string NotFetched = "its content has not been fetched.";
    private const string AnnexCure = $"{NotFetched} Fetch it with `datalad get` or `git annex get`.";

    /// <summary>Says why a link leads to no file, with the cure.</summary>
    public static string DescribeBrokenLink(string path)
    {
        if (Links.Resolve(path) is not { } target)
        {
            return "it is a link in a loop of links. Point it at the file.";
        }

        if (target.Replace('\\', '/').Contains("/annex/objects/", StringComparison.Ordinal))
        {
            return AnnexCure;
        }

        return $"it is a link to {target}, which does not exist. Restore that, or fetch the content with `datalad get`.";
    }

    /// <summary>If the file is only a pointer to its content, says so with the cure. The stream stays at its beginning.</summary>
    public static string? DescribePointer(FileStream file)
    {
        if (!file.CanSeek || file.Length > LongestPointerBytes)
        {
            return null;
        }

        Span<byte> bytes = stackalloc byte[LongestPointerBytes];
        ReadOnlySpan<byte> text = bytes[..RandomAccess.Read(file.SafeFileHandle, bytes, 0)];
        if (text.StartsWith("version https://git-lfs"u8))
        {
            return $"{NotFetched} Fetch it with `git lfs pull`.";
        }

        // Where a file system has no links, Git writes a link's target, such as ../.git/annex/objects/…, as the file's text.
        ReadOnlySpan<byte> target = text.TrimStart("./"u8);
        return target.StartsWith("annex/objects/"u8) || target.StartsWith("git/annex/objects/"u8) ? AnnexCure : null;
    }
}
