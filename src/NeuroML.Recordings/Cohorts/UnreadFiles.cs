namespace NeuroML.Recordings;

/// <summary>Names the files in a cohort's folders that may be recordings, but are in a format that is not read.</summary>
internal static class UnreadFiles
{
    // These never hold samples.
    private static readonly string[] Documents =
    [
        .. ".json .yaml .yml .xml .toml .ini .cfg .log .md .rst .pdf .doc .docx .rtf .html .htm .png .jpg .jpeg .svg .gif".Split(' '),
        .. ".py .ipynb .m .r .sh .db .md5 .sha256 .ced .locs .loc .sfp .elc .bvef".Split(' '),
    ];

    private static readonly string[] DocumentNames = ["README", "LICENSE", "LICENCE", "NOTES", "CHANGES", "RECORDS", "SHA256SUMS"];

    // These belong to the recording whose name they share.
    private static readonly string[] Companions =
    [
        .. ".eeg .dat .vmrk .fdt .icafdt .csv_bi .tse .tse_bi .lbl .lbl_bi .seizures .event .evt .st".Split(' '),
        .. ".pnt .21e .cmt .cn2 .cn3 .bft .11d .egf .vf2 .head .dap .rs3 .dpa .dpo .cef .ceo .hpi".Split(' '),
    ];

    /// <summary>Whether a file's name shows that it describes the data, and is no recording.</summary>
    public static bool IsDocument(string path) =>
        Documents.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        || DocumentNames.Contains(Path.GetFileNameWithoutExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns a sentence that names some such files, with the cure.</summary>
    public static string Describe(IEnumerable<string> files) =>
        $"Left out, since NeuroML does not read their format or their header is missing: {Listed(files, 8)}. Export recordings as EDF.";

    /// <summary>Warns of the listing's other files, except those that turned out to be part of a recording.</summary>
    public static void Report(Listing listing, IEnumerable<RecordingFile> opened, CohortLog log)
    {
        if (listing.OtherFiles.Count == 0)
        {
            return;
        }

        HashSet<string> partners = [.. opened.SelectMany(file => file.PartnerFiles).Select(Path.GetFullPath)];
        HashSet<string> stems = new(
            listing.Rows.SelectMany(row => new[] { row.File, Path.ChangeExtension(row.File, null) }),
            StringComparer.OrdinalIgnoreCase
        );
        string[] unread = [.. listing.OtherFiles.Where(file => !IsPartOfRecording(file))];
        if (unread.Length > 0)
        {
            log.Warnings.Add(Describe(unread));
        }

        bool IsPartOfRecording(string file) =>
            partners.Contains(Path.GetFullPath(Path.Combine(listing.Folder, file)))
            || (
                Companions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                && stems.Contains(Path.ChangeExtension(file, null))
            );
    }
}
