namespace NeuroML.Recordings;

/// <summary>Lists a folder with one sub-folder for each class, or a plain folder of recordings without labels.</summary>
internal static class FolderListing
{
    private const int DeepestFolder = 32;

    public static Listing List(string folder, CohortLog log)
    {
        // Each of the files is the parts of its path: the class's folder first, and the file's name last.
        string[] found = [.. Walk(folder, prefix: "", above: [Links.Resolve(folder)], log).Order(StringComparer.Ordinal)];
        string[] recordings = Array.FindAll(found, file => FileFormats.MayBeRecording(Path.Combine(folder, file)));
        string[] others = [.. found.Except(recordings).Where(file => !UnreadFiles.IsDocument(file))];
        string[][] files = WithoutNotes(folder, [.. recordings.Select(file => file.Split('/'))], log);
        if (files.Length == 0)
        {
            string cure =
                others.Length > 0
                    ? UnreadFiles.Describe(others)
                    : "A cohort is a folder with a cohort.csv, a BIDS folder, or one sub-folder of recordings for each class.";
            throw new InvalidInputException($"{folder}: no recordings were found. {cure}");
        }

        WarnOfFoldersWithoutRecordings(folder, files, log);
        bool hasClasses = files.Any(parts => parts.Length > 1);
        string[][] loose = Array.FindAll(files, parts => parts.Length == 1);
        if (hasClasses && loose.Length > 0)
        {
            log.Warnings.Add($"Left out, since they are in no class's folder: {Listed(loose.Select(parts => parts[0]))}.");
            files = [.. files.Except(loose)];
        }

        WarnOfGuessedSubjects(files, log);
        return new Listing(folder, Columns: hasClasses ? ["label"] : [], [.. files.Select(ListRow)])
        {
            Folder = folder,
            OtherFiles = others,
        };

        ListedRow ListRow(string[] parts)
        {
            Dictionary<string, string> values = hasClasses ? new() { ["label"] = parts[0] } : [];
            return new ListedRow(string.Join('/', parts), Path.Combine([folder, .. parts]), Subject(parts), values);
        }
    }

    private static void WarnOfFoldersWithoutRecordings(string folder, string[][] files, CohortLog log)
    {
        string[] unused =
        [
            .. Directory
                .EnumerateDirectories(folder)
                .Select(path => Path.GetFileName(path))
                .Where(name => !IsHidden(name))
                .Except(files.Select(parts => parts[0]))
                .Order(StringComparer.Ordinal),
        ];
        if (unused.Length > 0)
        {
            log.Warnings.Add($"These folders give no class, since they hold no recording that NeuroML reads: {Listed(unused)}.");
        }
    }

    private static void WarnOfGuessedSubjects(string[][] files, CohortLog log)
    {
        if (files.Any(parts => parts.Length > 2 && SubjectIds.InFileName(parts[^1]) is null))
        {
            log.Warnings.Add(
                "Each folder within a class's folder is taken as one subject, and folders of the same name as the same subject."
            );
        }

        IEnumerable<string> namesWithoutSubject = files.Where(parts => Subject(parts) is null).Select(parts => parts[^1]);
        string? repeated = namesWithoutSubject.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        if (repeated is not null)
        {
            log.Warnings.Add(
                $"Files such as {repeated} stand in several classes, and count as different subjects. "
                    + "If they are one person, the score will be too high: list them in a table with a `subject` column."
            );
        }
    }

    private static bool IsHidden(string name) => name.StartsWith('.') || name == "__MACOSX";

    /// <summary>Returns the paths from the root of all files in a folder and below, following no link to a folder above.</summary>
    private static IEnumerable<string> Walk(string root, string prefix, string?[] above, CohortLog log)
    {
        EnumerationOptions visible = new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.System };
        foreach (FileSystemInfo entry in new DirectoryInfo(Path.Combine(root, prefix)).EnumerateFileSystemInfos("*", visible))
        {
            string path = prefix + entry.Name;
            if (IsHidden(entry.Name))
            {
                continue;
            }

            if (entry is not DirectoryInfo || (FileFormats.IsRecordingFolder(entry.FullName) && FileFormats.MayBeRecording(entry.FullName)))
            {
                if (entry is { LinkTarget: not null, Extension: "" } && !Path.Exists(Links.Resolve(entry.FullName)))
                {
                    log.Warnings.Add($"Left out {path}: {Placeholders.DescribeBrokenLink(entry.FullName)}");
                    continue;
                }

                yield return path;
                continue;
            }

            string? real = Links.Resolve(entry.FullName);
            if (above.Contains(real) || above.Length > DeepestFolder)
            {
                log.Warnings.Add(Say($"Left out {path}: it is a link to a folder above it, or lies over {DeepestFolder} folders deep."));
                continue;
            }

            foreach (string file in Walk(root, path + "/", [.. above, real], log))
            {
                yield return file;
            }
        }
    }

    // Where some files of an ending hold samples, the others of that ending are damaged recordings, and must be reported as such.
    private static string[][] WithoutNotes(string folder, string[][] files, CohortLog log)
    {
        string[][] notes =
        [
            .. files
                .Where(parts => FileFormats.IsText(parts[^1]))
                .GroupBy(parts => (Ending: FileFormats.Ending(parts[^1]), IsAtTop: parts.Length == 1))
                .SelectMany(kind => kind.Any(MayHoldSamples) ? kind.Where(parts => UnreadFiles.IsDocument(parts[^1])) : kind),
        ];
        if (notes.Length > 0)
        {
            log.Warnings.Add($"Left out, since they hold no samples: {Listed(notes.Select(parts => string.Join('/', parts)), 4)}.");
        }

        return [.. files.Except(notes)];

        // Content that has not been fetched could be anything. Beside a recording of the same name, it is taken for its annotations.
        bool MayHoldSamples(string[] parts)
        {
            string path = Path.Combine([folder, .. parts]);
            if (InputFile.IsAvailable(path))
            {
                return TextRecordingReader.HoldsSamples(path);
            }

            return !UnreadFiles.IsDocument(path) && !File.Exists(Path.ChangeExtension(path, ".edf"));
        }
    }

    private static string? Subject(string[] parts) => SubjectIds.InFileName(parts[^1]) ?? (parts.Length > 2 ? parts[1] : null);
}
