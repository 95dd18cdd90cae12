namespace NeuroML.Recordings;

/// <summary>Lists a folder with one sub-folder for each class, or a plain folder of recordings without labels.</summary>
internal static class FolderListing
{
    public static Listing List(string folder, CohortLog log)
    {
        string[][] files =
        [
            .. Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
                .Where(FileFormats.MayBeRecording)
                .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal)
                .Select(file => file.Split('/'))
                .Where(parts => !parts.Contains("__MACOSX")),
        ];
        files = WithoutNotes(folder, files, log);
        if (files.Length == 0)
        {
            throw new InvalidInputException(
                $"{folder}: no recordings were found. A cohort is a folder with a cohort.csv, a BIDS folder, "
                    + $"or one sub-folder of recordings for each class."
            );
        }

        bool classes = files.Any(parts => parts.Length > 1);
        if (classes && files.Where(parts => parts.Length == 1).ToArray() is [_, ..] loose)
        {
            log.Warnings.Add($"Left out, since they are in no class's folder: {Listed(loose.Select(parts => parts[0]))}.");
            files = [.. files.Except(loose)];
        }

        if (files.Any(parts => parts.Length > 2))
        {
            log.Warnings.Add(
                "Each folder within a class's folder is taken as one subject, and folders of the same name as the same subject."
            );
        }

        if (
            files.Where(parts => Subject(parts) is null).CountBy(parts => parts[^1]).FirstOrDefault(name => name.Value > 1).Key is
            { } shared
        )
        {
            log.Warnings.Add(
                $"Files such as {shared} stand in several classes, and count as different subjects. "
                    + "If they are one person, the score will be too high: list them in a table with a `subject` column."
            );
        }

        return new Listing(
            folder,
            classes ? ["label"] : [],
            [
                .. files.Select(parts => new ListedRow(
                    string.Join('/', parts),
                    Path.Combine([folder, .. parts]),
                    Subject(parts),
                    classes ? new Dictionary<string, string> { ["label"] = parts[0] } : []
                )),
            ]
        );
    }

    // Where some files of an ending hold samples, the others of that ending are damaged recordings, and must be reported as such.
    private static string[][] WithoutNotes(string folder, string[][] files, CohortLog log)
    {
        string[][] notes =
        [
            .. files
                .Where(parts => FileFormats.IsText(parts[^1]))
                .GroupBy(parts => (FileFormats.Ending(parts[^1]), parts.Length == 1))
                .SelectMany(kind =>
                    kind.Any(parts => TextRecordingReader.HoldsSamples(Path.Combine([folder, .. parts])))
                        ? kind.Where(parts =>
                            Path.GetFileNameWithoutExtension(parts[^1]).ToUpperInvariant() is "README" or "LICENSE" or "NOTES" or "CHANGES"
                        )
                        : kind
                ),
        ];
        if (notes.Length > 0)
        {
            log.Warnings.Add($"Left out, since they hold no samples: {Listed(notes.Select(parts => string.Join('/', parts)), 4)}.");
        }

        return [.. files.Except(notes)];
    }

    private static string? Subject(string[] parts) =>
        BidsName.Of(parts[^1])["sub"] is { } id ? $"sub-{id}"
        : parts.Length > 2 ? parts[1]
        : null;
}
